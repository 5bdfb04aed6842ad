-- The steps of tests/checks/neovim. It leaves with status 1 at the first that fails.

local function await(what, condition)
  assert(vim.wait(30000, condition, 20), "gave up waiting for " .. what)
end

local function has_line(buffer, pattern)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n"):find(pattern) ~= nil
end

local is_fine, failure = pcall(function()
  vim.cmd("edit lang.lr")
  await("the conflict", function() return #vim.diagnostic.get(0) == 1 end)
  local conflict = vim.diagnostic.get(0)[1]
  assert(conflict.message:find("shift/reduce"), conflict.message)

  vim.api.nvim_win_set_cursor(0, { conflict.lnum + 1, conflict.col })
  vim.ui.select = function(choices, _, choose) choose(choices[1], 1) end
  vim.lsp.buf.code_action()
  await("the fix", function() return has_line(0, "precedence") end)
  await("the conflict to clear", function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("Sum")
  vim.lsp.buf.rename("Total")
  await("the new name", function()
    local part = vim.fn.bufnr("atom.lr")
    return has_line(0, "pub Total") and part > 0 and has_line(part, "Total")
  end)
  vim.cmd("silent wall")
end)

if not is_fine then
  io.stderr:write(tostring(failure), "\n")
end
vim.cmd(is_fine and "qall!" or "cquit")
