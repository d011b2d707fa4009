// Assembles firmware/ into the module that the library carries. A test fails if the two fall out of step.
import { writeFileSync } from 'node:fs';
import { FIRMWARE_MODULE, firmwareModule } from './firmware-module.js';

writeFileSync(FIRMWARE_MODULE, firmwareModule());
