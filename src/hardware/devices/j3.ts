// The pins of the serial connector.
import type { Circuit } from '../../core/circuit.js';
import type { Signal } from '../../core/signal.js';

/**
 * The serial connector (manual table 5-3). A data line is true at mark, and a control line when it is on.
 * The RS232 names are those of the "data set" role. An input that nothing drives rests at mark, or off.
 */
export class J3 {
  /** Pin 25, out. */
  readonly ttyTx: Signal;
  /** Pin 22, in. */
  readonly ttyRx: Signal;
  /** Pin 6, out. */
  readonly readerControl: Signal;
  /** Pin 3, in. */
  readonly transmittedData: Signal;
  /** Pin 5, out. */
  readonly receivedData: Signal;
  /** Pin 7, in. */
  readonly requestToSend: Signal;
  /** Pin 9, out. */
  readonly clearToSend: Signal;
  /** Pin 11, out. */
  readonly dataSetReady: Signal;
  /** Pin 14, in. */
  readonly dataTerminalReady: Signal;

  constructor(circuit: Circuit) {
    this.ttyTx = circuit.wire('25', true);
    this.ttyRx = circuit.wire('22', true);
    this.readerControl = circuit.wire('6');
    this.transmittedData = circuit.wire('3', true);
    this.receivedData = circuit.wire('5', true);
    this.requestToSend = circuit.wire('7');
    this.clearToSend = circuit.wire('9');
    this.dataSetReady = circuit.wire('11');
    this.dataTerminalReady = circuit.wire('14');
  }
}
