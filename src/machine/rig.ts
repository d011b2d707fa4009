import { Board } from '../board/board.js';
import type { Circuit } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { quote } from '../core/notation.js';
import { attachDevice, type DeviceConfig } from '../devices/catalogue.js';
import { type Connector, Pins } from '../devices/connector.js';
import type { Device, DeviceHost, DevicePanel, PinUse } from '../devices/device.js';
import { type ConnectorName, type PinNames, parsePins } from '../devices/pin-names.js';
import { isFirmware, type MachineConfig, withFirmware } from './config.js';
import { monitorExtent } from './known-roms.js';
import { Launcher } from './launcher.js';
import { Runner } from './runner.js';

export interface AttachedDevice {
  name: string;
  /** One of ours, or `custom`, or `card`. */
  type: string;
  panel: DevicePanel;
}

/** Where the devices of every rig in a machine are listed, and where their news goes. */
export interface Bench {
  devices: AttachedDevice[];
  print(byte: number): void;
  changed(name: string): void;
}

/** `lamps`, or else `lamps2`, and so on. */
function freeName({ devices }: Bench, wanted: string): string {
  let name = wanted;
  for (let n = 2; devices.some((other) => other.name.toLowerCase() === name.toLowerCase()); n++)
    name = `${wanted}${/\d$/.test(wanted) ? '-' : ''}${n}`;
  return name;
}

/** One board with its program and its devices. */
export class Rig {
  readonly board: Board;
  readonly runner: Runner;
  readonly launcher: Launcher;
  /** The driver on each connector that belongs to the user's hand. */
  private readonly hand: Record<ConnectorName, number>;

  constructor(
    private readonly circuit: Circuit,
    config: MachineConfig,
  ) {
    const board = new Board(circuit, withFirmware(config));
    this.board = board;
    this.runner = new Runner(board, config);
    this.launcher = new Launcher(circuit.scope('launcher'), board);
    this.hand = { J1: this.connector('J1').addDriver(), J2: this.connector('J2').addDriver() };
    if (isFirmware(config.program)) board.map.load(config.program);
    else if (config.program) this.launcher.hold(config.program);
    const monitorEnd = monitorExtent(board.memory.bytes);
    board.isMonitor = (address): boolean => address < monitorEnd && board.map.isRom(address);
  }

  /** Pins for something that stays plugged in. */
  plug(names: PinNames, use: PinUse = 'drive'): Pins {
    const { connector, lines } = parsePins(names);
    const pins = new Pins(this.connector(connector), lines);
    if (use === 'drive') pins.connector.expectDriver(pins.mask);
    return pins;
  }

  /** Pins for a user to look at or pull low by hand. */
  probe(names: PinNames): Pins {
    const { connector, lines } = parsePins(names);
    return new Pins(this.connector(connector), lines, this.hand[connector]);
  }

  /** Lists the cards that have something to show or to set. */
  showCards(bench: Bench): void {
    const { bus } = this.board;
    for (const { card, panel } of bus.panels) {
      const name = freeName(bench, card.name);
      bench.devices.push({ name, type: 'card', panel });
      bus.changed.listen((which) => which === card && bench.changed(name));
    }
  }

  attach(device: DeviceConfig | Device, bench: Bench): void {
    const type = 'attach' in device ? 'custom' : device.type;
    const name = freeName(bench, device.name ?? type);
    if (device.name !== undefined && name !== device.name)
      throw new InputError(`two devices are named ${quote(device.name)}`);
    const host: DeviceHost = {
      circuit: this.circuit.scope(`device(${name})`),
      pins: (names, use) => this.plug(names, use),
      print: (byte) => bench.print(byte),
      changed: () => bench.changed(name),
    };
    bench.devices.push({
      name,
      type,
      panel: ('attach' in device ? device.attach(host) : attachDevice(host, device)) ?? {},
    });
  }

  private connector(name: ConnectorName): Connector {
    return (name === 'J1' ? this.board.group1 : this.board.group2).connector;
  }
}
