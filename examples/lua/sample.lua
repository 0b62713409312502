#!/usr/bin/env lua
--[==[ A queue, and a walk
over it. ]==]
local Queue <const> = { first = 1, last = 0 }

function Queue:push(...)
  for _, item in ipairs { ... } do
    self.last = self.last + 1
    self[self.last] = item
  end
end

Queue:push("café\n", [[long
string]], 0x1p-2)

for i = Queue.first, Queue.last do
  if #tostring(Queue[i]) > 5 then goto next end -- too long
  print(i .. ": " .. Queue[i])
  ::next::
end
