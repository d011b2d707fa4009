// The list of cards that a machine file can name.

import { InputError } from '../../core/errors.js';
import type { Card } from './card.js';
import { type ControllerConfig, DiskController, driveCount } from './disk-controller.js';
import type { IoCardConfig } from './io-card.js';
import { attachIo } from './io-card.js';
import type { MemoryCardConfig } from './memory-cards.js';
import { attachMemory } from './memory-cards.js';
import type { StandInConfig } from './stand-in-card.js';
import { attachStandIn } from './stand-in-card.js';

export type CardConfig = MemoryCardConfig | IoCardConfig | ControllerConfig | StandInConfig;

/** One of the cards that come with sbc80. */
export function makeCard(config: CardConfig): Card {
  const { accessNs, aackNs } = config;
  switch (config.type) {
    case 'SBC-201':
    case 'SBC-202':
      if ((config.drives?.length ?? 0) > driveCount(config.type))
        throw new InputError(`an ${config.type} has ${driveCount(config.type)} drives`);
      return new DiskController(config);
    case 'SBC-508':
      return {
        name: config.name ?? config.type,
        accessNs,
        aackNs,
        quietReads: true,
        attach: (slot) => attachIo(slot, config),
      };
    case 'stand-in':
      return {
        name: config.type,
        accessNs,
        aackNs,
        slots: 0,
        quietReads: true,
        attach: (slot) => attachStandIn(slot, config),
      };
    default:
      return { name: config.type, accessNs, aackNs, attach: (slot) => attachMemory(slot, config) };
  }
}
