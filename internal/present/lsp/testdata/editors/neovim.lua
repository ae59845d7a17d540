-- Drives cfa lsp from Neovim's own client, in a copy of the shapes example.

local function await(what, ready)
  assert(vim.wait(20000, ready, 10), "gave up waiting until " .. what)
  print("neovim: " .. what .. "\n")
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function run()
  vim.o.hidden = true
  local client = vim.lsp.start_client({ name = "cfa", cmd = { "cfa", "lsp" }, root_dir = vim.fn.getcwd() })
  vim.api.nvim_create_autocmd("BufReadPost", { callback = function(event) vim.lsp.buf_attach_client(event.buf, client) end })
  local function visit(file, pattern)
    vim.cmd("edit " .. file)
    vim.fn.cursor(1, 1)
    assert(vim.fn.search(pattern) > 0, file .. " lacks " .. pattern)
  end

  visit("main.scm", "double")
  await("the unused procedure is noted", function() return #vim.diagnostic.get(0) > 0 end)
  assert(#errors() == 0, "there is an error from the start")
  vim.fn.append("$", '(display "😀") (car (double 2))')
  await("an error appears", function() return #errors() == 1 end)
  local found = errors()[1]
  assert(found.message:find("car needs a pair"), found.message)
  assert(vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) == "(car (double 2))", "the error has the wrong range")

  visit("lib/report.sld", [[(\zsf x))]])
  vim.lsp.buf.implementation()
  await("a jump through (f x) lands", function() return vim.fn.expand("%:t") == "main.scm" and vim.fn.expand("<cword>") == "double" or #vim.fn.getqflist() > 0 end)
  if #vim.fn.getqflist() > 0 then
    vim.cmd("cclose | cfirst")
  end
  assert(vim.fn.expand("%:t") == "main.scm" and vim.fn.expand("<cword>") == "double", "the jump went to " .. vim.fn.getline("."))

  visit("lib/report.sld", [[(\zsarea (car]])
  vim.lsp.buf.rename("extent")
  await("a rename crosses two libraries", function()
    local shapes = vim.fn.bufnr("lib/shapes.sld")
    return shapes > 0 and text(shapes):find("(define (extent shape)", 1, true) and text(0):find("(extent (car rest))", 1, true)
  end)

  vim.cmd("buffer main.scm")
  assert(text(0):find('(area "shadow")', 1, true), "the rename took a variable of the same name")
  await("the error is still there", function() return #errors() == 1 end)
  vim.cmd([[$substitute/(double 2)/(list 2)/]])
  await("mending clears the error", function() return #errors() == 0 end)
  -- A message that is out of date goes at once, so ask for the final word too.
  local final = vim.lsp.buf_request_sync(0, "textDocument/diagnostic", { textDocument = vim.lsp.util.make_text_document_params() }, 20000)
  assert(final[client].result and #errors() == 0, "the error came back")
end

local ok, failure = pcall(run)
if not ok then
  print(failure .. "\n")
end
vim.cmd(ok and "qall!" or "cquit!")
