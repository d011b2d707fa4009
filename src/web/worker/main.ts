import './no-eval.js';
import { InputError } from '../../core/errors.js';
import type { FromWorker, ToWorker } from '../protocol.js';
import { Station } from './station.js';

const post = (message: FromWorker): void => self.postMessage(message);
const station = new Station(post);

self.onmessage = async ({ data: { id, name, args } }: MessageEvent<ToWorker>): Promise<void> => {
  try {
    const result = (station[name] as (...args: unknown[]) => unknown)(...args);
    post({ kind: 'reply', id, value: result instanceof Promise ? await result : result });
  } catch (error) {
    post({ kind: 'reply', id, refusal: error instanceof InputError ? error.message : `internal error: ${error}` });
  }
  if (name !== 'drawn' && name !== 'lint') station.stir();
};
