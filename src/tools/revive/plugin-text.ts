// Writes a plugin to start from: a stand-in for the rest of the instrument, which does what revive's own stand-ins do.

import { hex } from '../../core/text-format.js';
import type { Wiring } from './trial.js';
import type { UnknownPort } from './unknown-ports.js';

/** The names of the plugin's two types. */
export const [PLUGIN_CARD, PLUGIN_DEVICE] = ['instrument', 'panel'];

const number = (byte: number): string => `0x${hex(byte, 2).toLowerCase()}`;

function portLines({ port, reading, writing }: UnknownPort, { inputs }: Wiring): string[] {
  const { reads = 0xff, toggles = 0 } = inputs.get(port) ?? {};
  const name = `port${hex(port, 2)}`;
  const toggling = [
    '  read() {',
    `    state.${name} ^= ${number(toggles)};`,
    '    slot.circuit.touch();',
    `    return state.${name} ^ ${number(reads ^ toggles)};`,
    '  },',
  ];
  return [
    `slot.ports(${number(port)}, 1, {`,
    ...(reading ? [`  // It is ${reading}.`] : []),
    ...(toggles ? toggling : [`  read: () => ${number(reads)},`]),
    ...(writing ? [`  // It is ${writing}.`] : []),
    '  write(offset, data) {},',
    '});',
  ];
}

export function pluginText(
  ports: readonly UnknownPort[],
  wiring: Wiring,
  machineFile: string,
  pluginFile: string,
): string {
  const toggled = ports
    .filter(({ port }) => wiring.inputs.get(port)?.toggles)
    .map(({ port }) => ` port${hex(port, 2)}: 0`);
  const card = [
    '// What is kept here goes into snapshots.',
    `const state = slot.circuit.state({${toggled.join(',')}${toggled.length > 0 ? ' ' : ''}});`,
    ...ports.flatMap((port) => portLines(port, wiring)),
  ];
  return `// A stand-in for the rest of the instrument. Change it until the firmware does what it should. To run it:
//   sbc80 ${machineFile} --plugin ${pluginFile}

export default {
  cards: {
    ${PLUGIN_CARD}: () => ({
      name: '${PLUGIN_CARD}',
      attach(slot) {
${card.map((line) => `        ${line}`).join('\n')}
      },
    }),
  },
  devices: {
    // For what is on J1 or J2. This shows the levels on some pins: add { type: ${PLUGIN_DEVICE}, pins: port1 } to the devices.
    ${PLUGIN_DEVICE}: ({ pins }) => ({
      name: '${PLUGIN_DEVICE}',
      attach(host) {
        const lines = host.pins(pins, 'sense');
        lines.watch(() => host.changed());
        return { view: () => ({ text: lines.read().toString(2).padStart(lines.width, '0') }) };
      },
    }),
  },
};
`;
}
