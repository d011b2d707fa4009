// A random program for one tool. The same seed gives the same program.

import { Dice } from '../dice.js';
import type { Program, Tool } from '../tool.js';
import { Expressions } from './expressions.js';
import { type ModulePlan, ModuleWriter } from './module.js';

export function randomProgram({ dialect, links }: Pick<Tool, 'dialect' | 'links'>, seed: number): Program {
  const dice = new Dice(seed);
  const values = new Expressions(dice, dialect);
  const isRelocatable = links && dice.chance(50);
  // Each linker keeps six characters of a public name.
  const publics = dice.several(1, isRelocatable ? 2 : 1, () =>
    isRelocatable ? dice.several(1, 2, () => values.newName(6)) : [],
  );
  return publics.map((own, n) => {
    const plan: ModulePlan = {
      origin: 0x100,
      segment: isRelocatable ? 'CSEG' : undefined,
      isRelocatable,
      publics: own,
      externals: publics.filter((other) => other !== own).flat(),
      isMain: n === 0 && dice.chance(50),
    };
    if (dialect === 'm80') plan.segment = isRelocatable ? dice.pick(['CSEG', undefined] as const) : 'ASEG';
    return new ModuleWriter(values, plan).write();
  });
}
