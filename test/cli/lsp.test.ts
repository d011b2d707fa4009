import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, folderWith, start } from '../support/command.js';
import { describeWith } from '../support/needs.js';

const DRIVER = `
local ok, fault = pcall(function()
  vim.cmd('edit a.asm')
  local id = vim.lsp.start_client({ cmd = { ${JSON.stringify(process.execPath)}, ${JSON.stringify(COMMAND)}, 'lsp' }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  local function await(test) assert(vim.wait(30000, test, 10), 'timed out') end
  local function ask(method, line, character, more)
    local params = vim.tbl_extend('force', { textDocument = vim.lsp.util.make_text_document_params(), position = { line = line, character = character } }, more or {})
    return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 30000)[id].result
  end
  local seen = {}
  await(function() return #vim.diagnostic.get(0) == 1 end)
  seen.error = vim.diagnostic.get(0)[1].message
  vim.api.nvim_buf_set_lines(0, 2, 3, true, { '\\tJMP\\tPOLL' })
  await(function() return #vim.diagnostic.get(0) == 0 end)
  seen.hover = ask('hover', 1, 10).contents.value
  seen.completions = vim.tbl_map(function(item) return item.label end, ask('completion', 2, 5))
  seen.definition = ask('definition', 2, 6).range.start
  seen.references = #ask('references', 0, 0, { context = { includeDeclaration = false } })
  seen.outline = vim.tbl_map(function(item) return item.name end, ask('documentSymbol', 0, 0))
  vim.lsp.util.apply_workspace_edit(ask('rename', 2, 6, { newName = 'AGAIN' }), 'utf-16')
  vim.cmd('write')
  vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
  vim.lsp.stop_client(id)
end)
if not ok then io.stderr:write(fault) end
vim.cmd(ok and 'quitall!' or 'cquit')
`;

describeWith('nvim', "Neovim's own client", () => {
  test('gets errors as it types, hover, completion, definition, references, outline and rename', async () => {
    const cwd = folderWith({
      'a.asm': 'STATUS\tEQU\tBASE+1\nPOLL:\tIN\tSTATUS\n\tJMP\tPOL\n',
      'machine.yaml': 'defines: BASE=0ECH',
      'driver.lua': DRIVER,
    });
    const nvim = start('nvim', ['--headless', '--clean', '-n', '-c', 'luafile driver.lua'], cwd);
    expect(await nvim.exit, nvim.err).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, 'seen.json'), 'utf8'))).toEqual({
      error: 'POL is not defined; did you mean POLL?',
      hover: expect.stringMatching(/STATUS = EDH.*8251/s),
      completions: ['BASE', 'STATUS', 'POLL'],
      definition: { line: 1, character: 0 },
      references: 1,
      outline: ['STATUS', 'POLL'],
    });
    expect(readFileSync(join(cwd, 'a.asm'), 'utf8')).toContain('AGAIN:\tIN\tSTATUS\n\tJMP\tAGAIN');
  });
});
