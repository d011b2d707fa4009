// How far a machine may be run between two looks at the host's clock.

import { NEVER } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';

/** A plugin's timer may begin at any moment to fire at every tick. This much then takes the host about 0.1 s. */
const WITH_OWN_PARTS = milliseconds(20);

/** In ticks. */
export function longestRunOf(config: MachineConfig): number {
  const parts = [config, config.peer ?? {}].flatMap(({ cards = [], devices = [] }) => [...cards, ...devices]);
  return parts.some((part) => 'attach' in part) ? WITH_OWN_PARTS : NEVER;
}
