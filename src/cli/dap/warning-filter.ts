// Stopping at warnings. The protocol calls this an exception filter.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import { parseWarningKind, WARNING_KINDS, type WarningKind } from '../../hardware/board/warnings/warnings.js';

/** There is only one, since an editor lists the filters above the user's own breakpoints. */
export const WARNING_FILTER: Dap.ExceptionBreakpointsFilter = {
  filter: 'all',
  label: 'Warnings',
  description: 'Stop after an instruction that raises a warning',
  supportsCondition: true,
  conditionDescription: 'Kinds of warning, such as: rom-write, stack-overflow',
};

/** The name of a kind is taken as a filter too. */
function kindsOf({ filterId, condition = '' }: Dap.ExceptionFilterOptions): readonly WarningKind[] {
  const names = filterId === WARNING_FILTER.filter ? condition.match(/[^\s,]+/g) : [filterId];
  return names?.map(parseWarningKind) ?? WARNING_KINDS;
}

/** The kinds to stop at, and an answer for each filter. */
export function readWarningFilters({ filters = [], filterOptions = [] }: Dap.SetExceptionBreakpointsArguments): {
  kinds: WarningKind[];
  breakpoints: Dap.Breakpoint[];
} {
  const kinds: WarningKind[] = [];
  const breakpoints = [...filters.map((filterId) => ({ filterId })), ...filterOptions].map((filter) => {
    try {
      kinds.push(...kindsOf(filter));
      return { verified: true };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { verified: false, message: error.message };
    }
  });
  return { kinds, breakpoints };
}
