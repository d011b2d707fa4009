// The library's errors and warnings name no flag. This adds the advice that does.

import type { InputError, InputErrorKind } from '../../core/errors.js';
import type { FileWarning, SettingStyle } from '../../core/file-warnings.js';
import { formatWarning, type Warning, type WarningKind } from '../../hardware/board/warnings/warnings.js';
import { formatFileWarning } from '../../toolchain/asm/diagnostics.js';
import { sayOnce } from './messages.js';

const FOR_ERRORS: Partial<Record<InputErrorKind, string>> = {
  'changed-diskette': 'To go on with the changed one, add --accept-changed-disks',
  'not-a-snapshot': 'Make one with --save',
  'not-a-trace': 'Make one with sbc80 run --trace',
  'needs-real-disk': 'Boot CP/M itself with --boot',
  'loading-into-rom': 'Use "sbc80 rom split" to make a file for each EPROM',
  'bad-ram': 'Use "sbc80 rom builtin diagnostic" to make a ROM that tests the RAM',
};

const FOR_WARNINGS: Partial<Record<WarningKind, string>> = {
  'stack-overflow': 'Use "sbc80 run --profile -" to measure how deep the stack goes',
};

export function errorText({ message, kind }: InputError): string {
  const advice = kind && FOR_ERRORS[kind];
  return advice ? `${message}. ${advice}` : message;
}

export function warningText(warning: Warning): string {
  const advice = FOR_WARNINGS[warning.kind];
  const repeat = warning.variation === undefined ? '' : ` To repeat it, add --variation ${warning.variation}.`;
  return `warning: ${formatWarning(advice ? { ...warning, mend: `${warning.mend}. ${advice}` } : warning)}${repeat}`;
}

const asFlag: SettingStyle = ({ name, value }) => (value === undefined ? `--${name}` : `--${name} ${value}`);

/** Only `link` has flags for where code goes. Any other command takes that from the machine file. */
export function sayFileWarning(warning: FileWarning, { isLinking = false } = {}): void {
  const hasFlag = isLinking || warning.settings?.[0].name === 'dialect';
  sayOnce(formatFileWarning(warning, hasFlag ? asFlag : undefined));
}
