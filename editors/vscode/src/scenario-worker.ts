// The entry point of the thread that runs one scenario.

import { parentPort, workerData } from 'node:worker_threads';
import { tryScenario } from './try-scenario.js';

parentPort?.postMessage(tryScenario(workerData));
