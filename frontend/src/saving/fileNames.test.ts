import { expect, test } from "vitest";
import { fileStem } from "./fileNames";

test.each([
  ["東京 сеть", "東京-сеть"],
  ["../<b>a</b>\n", "b-a-b"],
  ["a\u202Egnp.exe", "a-gnp"],
  ["???", "walkscope"],
])("%j is saved as %s", (name, stem) => expect(fileStem(name)).toBe(stem));
