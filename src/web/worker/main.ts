// The worker's entry point.
import './no-eval.js';
import { createDispatcher } from './dispatcher.js';
import type { ToWorker } from './protocol.js';

const dispatch = createDispatcher((message) => self.postMessage(message));
self.onmessage = ({ data }: MessageEvent<ToWorker>): Promise<void> => dispatch(data);
