import { setImmediate as nextTurn } from 'node:timers/promises';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { registerDebugging } from '../../editors/vscode/src/debugging.js';
import { commands, EventEmitter, startSession, Uri, useFakeVsCode, window } from '../support/fake-vscode.js';

const editor = useFakeVsCode();
beforeEach(() => {
  registerDebugging([], Uri.file('/panel'));
});

function launched() {
  const adapter = startSession(editor.trackers);
  adapter.send('initialized');
  return adapter;
}

describe('F5', () => {
  const folder = { uri: Uri.file('/w') };
  const resolve = (given, where = folder) => editor.provider.resolveDebugConfiguration(where, given);

  test("with no launch entry runs the open file's project, at real speed, with the terminal in front", () => {
    window.activeTextEditor = { document: { uri: Uri.file('/w/a.asm') } };
    expect(resolve({ noDebug: true })).toEqual({
      ...{ type: 'sbc80', request: 'launch', name: 'a.asm', project: '/w/a.asm', cwd: '/w', noDebug: true },
      ...{ speed: 'real', boardEvents: true, internalConsoleOptions: 'neverOpen' },
    });
  });

  test("with no open file runs the folder's project", () => {
    expect(resolve({}).project).toBe('/w');
  });

  test('keeps all that an entry says', () => {
    const entry = {
      type: 'sbc80',
      program: 'b.asm',
      speed: 'max',
      cwd: '/x',
      internalConsoleOptions: 'openOnSessionStart',
    };
    expect(resolve(entry)).toEqual({ ...entry, boardEvents: true });
  });

  test('in a buffer with no file says so, and starts nothing', () => {
    window.activeTextEditor = { document: { uri: { scheme: 'untitled' } } };
    expect(resolve({})).toBeUndefined();
    expect(window.showErrorMessage).toHaveBeenCalledWith(expect.stringContaining('has been saved'));
  });
});

describe('the terminal', () => {
  test('opens once the program is built, and leaves the focus in the editor', () => {
    const { send } = startSession(editor.trackers);
    send('output');
    expect(editor.terminals).toEqual([]);
    send('initialized');
    expect(editor.terminals[0].show).toHaveBeenCalledWith(true);
  });

  test('shows what was printed before it opened, and after', () => {
    const { send } = launched();
    const [terminal] = editor.terminals;
    for (const text of 'AB') send('sbc80/console', { text });
    expect(terminal.text).toBe('');
    terminal.pty.open();
    send('sbc80/console', { text: 'C' });
    expect(terminal.text).toBe('ABC');
  });

  test('sends keys until the session ends, which it says once', () => {
    const { session, tracker } = launched();
    const [terminal] = editor.terminals;
    terminal.pty.open();
    terminal.pty.handleInput('k');
    tracker.onWillStopSession();
    terminal.pty.handleInput('j');
    tracker.onExit();
    expect(session.customRequest.mock.calls).toEqual([['sbc80/keys', { text: 'k' }]]);
    expect(terminal.text.match(/session has ended/g)).toHaveLength(1);
  });

  test.each([
    [{}, 'scenario passed'],
    [{ failure: {} }, 'scenario failed'],
  ])('tells the result %j', (result, text) => {
    launched().send('sbc80/result', result);
    editor.terminals[0].pty.open();
    expect(editor.terminals[0].text).toContain(text);
  });

  test('a new session closes only the terminals of those that have ended', () => {
    const [, second] = [launched(), launched()];
    second.tracker.onExit();
    launched();
    launched();
    expect(editor.terminals.map(({ dispose }) => dispose.mock.calls.length)).toEqual([0, 1, 0, 0]);
  });
});

describe('the devices', () => {
  const devices = [{ name: 'lamps' }];

  function openView() {
    const [fromPanel, disposed] = [new EventEmitter(), new EventEmitter()];
    const webview = {
      cspSource: 'own:',
      asWebviewUri: String,
      onDidReceiveMessage: fromPanel.event,
      postMessage: vi.fn(),
    };
    editor.devices.resolveWebviewView({ webview, onDidDispose: disposed.event });
    return { webview, fromPanel, disposed, state: () => webview.postMessage.mock.lastCall[0] };
  }

  test('the panel may load only its own files', () => {
    const { html, options } = openView().webview;
    expect(options).toEqual({ enableScripts: true, localResourceRoots: [Uri.file('/panel')] });
    expect(html).toContain(`content="default-src 'none'; script-src own:; style-src own:"`);
    expect(html).toContain('src="file:///panel/panel.js"');
  });

  test.each([
    [
      devices,
      [
        ['setContext', 'sbc80.hasDevices', true],
        ['sbc80.devices.focus', { preserveFocus: true }],
      ],
    ],
    [[], [['setContext', 'sbc80.hasDevices', false]]],
  ])('with %j, the view is brought into sight once, or hidden', async (list, calls) => {
    const { send } = launched();
    for (const printed of 'AB') send('sbc80/devices', { devices: list, printed });
    await nextTurn();
    expect(commands.executeCommand.mock.calls).toEqual(calls);
  });

  test('a panel that opens late gets the present state, with all that was printed', () => {
    const { send } = launched();
    send('sbc80/devices', { devices: [], printed: 'A\r\n' });
    send('sbc80/devices', { devices, printed: 'B' });
    const { fromPanel, state } = openView();
    fromPanel.fire({ kind: 'ready' });
    expect(state()).toEqual({ devices, printed: 'A\nB', hasEnded: false });
  });

  test('the panel follows the latest session to its end', () => {
    const { state } = openView();
    const [first, second] = [launched(), launched()];
    first.send('sbc80/devices', { devices: [], printed: 'A' });
    second.send('sbc80/devices', { devices, printed: 'B' });
    first.send('sbc80/devices', { devices: [], printed: 'C' });
    first.tracker.onExit();
    expect(state()).toEqual({ devices, printed: 'B', hasEnded: false });
    second.tracker.onExit();
    expect(state()).toEqual({ devices, printed: 'B', hasEnded: true });
  });

  test('a view that has been closed is sent nothing', () => {
    const { webview, disposed } = openView();
    disposed.fire();
    launched().send('sbc80/devices', { devices, printed: '' });
    expect(webview.postMessage).not.toHaveBeenCalled();
  });

  test('a switch goes to the board, and a refusal is shown with no link in it', async () => {
    const { fromPanel } = openView();
    const { send, session } = launched();
    send('sbc80/devices', { devices, printed: '' });
    fromPanel.fire({ kind: 'set', name: 'switches', value: 5 });
    expect(session.customRequest).toHaveBeenCalledWith('sbc80/setDevice', { name: 'switches', value: 5 });
    session.customRequest.mockRejectedValue(new Error('[a](b) is not a number'));
    fromPanel.fire({ kind: 'set', name: 'switches', value: '[a](b)' });
    await nextTurn();
    expect(window.showErrorMessage.mock.calls).toEqual([['[a] (b) is not a number']]);
  });
});

describe('problems', () => {
  const place = { file: '/w/a.asm', line: 3 };
  const warn = ({ send }, message) => send('sbc80/warning', { message, place });

  test('warnings stand at their line until the file is edited', () => {
    const adapter = launched();
    for (const message of ['one', 'two']) warn(adapter, message);
    const document = { uri: Uri.file(place.file) };
    editor.edited.fire({ document, contentChanges: [] });
    expect(editor.diagnostics.get(place.file)).toMatchObject([
      { message: 'one', severity: 1, source: 'sbc80', range: { line: 2, column: 0, endLine: 2 } },
      { message: 'two' },
    ]);
    editor.edited.fire({ document, contentChanges: [{}] });
    expect(editor.diagnostics.size).toBe(0);
  });

  test('the next session starts with none', () => {
    warn(launched(), 'one');
    launched();
    expect(editor.diagnostics.size).toBe(0);
  });

  test('a warning with no line is pointed to', () => {
    launched().send('sbc80/warning', { message: 'one', place: {} });
    expect(window.setStatusBarMessage.mock.lastCall[0]).toContain('Debug Console');
  });

  test('an error in a machine file is marked, and one in a source is left to the language server', () => {
    const { send } = startSession(editor.trackers);
    for (const file of ['/w/machine.yaml', '/w/a.asm'])
      send('sbc80/launchFailed', { message: 'bad', place: { file, line: 1 } });
    expect([...editor.diagnostics]).toMatchObject([['/w/machine.yaml', [{ message: 'bad', severity: 0 }]]]);
  });

  test('a launch that fails opens the line, if it has one', () => {
    const { send } = startSession(editor.trackers);
    send('sbc80/launchFailed', { message: 'no such file', place: { file: place.file } });
    send('sbc80/launchFailed', { message: 'X is not defined', place: { ...place, column: 6 } });
    expect(window.showTextDocument.mock.calls).toMatchObject([
      [{ fsPath: place.file }, { selection: { line: 2, column: 5 } }],
    ]);
    expect(window.showErrorMessage.mock.calls).toEqual([['a.asm, line 3: X is not defined']]);
  });
});
