// What the debug adapter tells an editor that it can do.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { WARNING_FILTER } from './warning-filter.js';

export const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsStepBack: true,
  supportsLogPoints: true,
  supportsSteppingGranularity: true,
  supportsSetVariable: true,
  supportsEvaluateForHovers: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
  supportsDisassembleRequest: true,
  supportsTerminateRequest: true,
  supportsExceptionInfoRequest: true,
  supportsExceptionFilterOptions: true,
  exceptionBreakpointFilters: [WARNING_FILTER],
};
