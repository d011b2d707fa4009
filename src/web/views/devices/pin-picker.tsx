// Chooses pins: a port and its bits, or any list of pins.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { byteH } from '../../../core/text-format.js';
import { portAddress } from '../../../hardware/address-map.js';
import type { PinSetting } from '../../../hardware/devices/device-pins.js';

const PORTS = [1, 2, 3, 4, 5, 6];
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];
const INTERRUPT_PIN = 'J1-49';

interface PinPickerProps {
  setting: PinSetting;
  /** Empty for none. Several names have commas between them. */
  value: string;
  onChange(value: string): void;
}

export function PinPicker({ setting, value, onChange }: PinPickerProps): JSX.Element {
  const { title, isSingle, isOptional, direction } = setting;
  const [, port, first = '0', last = value.includes('.') ? first : '7'] =
    /^port([1-6])(?:\.([0-7])(?:-([0-7]))?)?$/.exec(value) ?? [];
  const [isList, setIsList] = useState(!port && value !== '' && value !== INTERRUPT_PIN);
  const set = (number: string, from: string, to: string): void => {
    if (isSingle || from === to) onChange(`port${number}.${from}`);
    else onChange(from === '0' && to === '7' ? `port${number}` : `port${number}.${from}-${to}`);
  };
  const choose = (choice: string): void => {
    setIsList(choice === 'list');
    if (/^\d$/.test(choice)) set(choice, first, last);
    else if (choice !== 'list') onChange(choice);
  };
  const bit = (label: string, chosen: string, onBit: (bit: string) => void): JSX.Element => (
    <select
      aria-label={`${title}: ${label}`}
      value={chosen}
      onChange={({ currentTarget }) => onBit(currentTarget.value)}
    >
      {BITS.map((n) => (
        <option key={n} value={n}>
          bit {n}
        </option>
      ))}
    </select>
  );
  return (
    <div class="field">
      <span>{title}</span>
      <div class="row">
        <select
          aria-label={`${title}: port`}
          value={isList ? 'list' : (port ?? value)}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          {isOptional && <option value="">none</option>}
          {PORTS.map((n) => (
            <option key={n} value={n}>
              port {n} ({byteH(portAddress(n))})
            </option>
          ))}
          {direction === 'in' && <option value={INTERRUPT_PIN}>J1-49, the interrupt</option>}
          <option value="list">other pins</option>
        </select>
        {isList && (
          <input
            type="text"
            class="grow"
            aria-label={`${title}: list of pins`}
            placeholder="J2-43, port6.0"
            value={value}
            onInput={({ currentTarget }) => onChange(currentTarget.value)}
          />
        )}
        {!isList && port && bit(isSingle ? 'bit' : 'first bit', first, (from) => set(port, from, last))}
        {!isList && port && !isSingle && <>to {bit('last bit', last, (to) => set(port, first, to))}</>}
      </div>
    </div>
  );
}
