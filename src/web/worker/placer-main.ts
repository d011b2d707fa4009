// The entry point of the worker that places dumps.
import './no-eval.js';
import { answerPlacing } from './placer-server.js';
import type { ToPlacer } from './protocol.js';

self.onmessage = ({ data }: MessageEvent<ToPlacer>): void =>
  answerPlacing(data, (message) => self.postMessage(message));
