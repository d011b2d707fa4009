import type { BoardConfig } from './config.js';
import { type BoardModel, factoryJumpers, type Jumper, parseJumper } from './jumpers.js';
import { type RomPart, type SocketImages, splitRom } from './rom.js';

/** A board reduced to what is fitted. The wiring reads this, and never a friendly setting. */
export interface BoardPlan {
  model: BoardModel;
  jumpers: ReadonlySet<Jumper>;
  romPart: RomPart;
  rom: SocketImages;
}

export function planBoard(config: BoardConfig): BoardPlan {
  const model = config.board ?? '80/10';
  const jumpers = factoryJumpers(model);
  for (const jumper of config.jumpers?.remove ?? []) jumpers.delete(parseJumper(jumper));
  for (const jumper of config.jumpers?.add ?? []) jumpers.add(parseJumper(jumper));
  const romPart = config.rom?.part ?? '8708';
  const rom = { ...(config.rom?.image && splitRom(config.rom.image, romPart)), ...config.rom?.sockets };
  return { model, jumpers, romPart, rom };
}
