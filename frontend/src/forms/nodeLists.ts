import { asList } from "./values";

/** A name and its weight, which is null in a list without weights. */
export type Member = [name: string, weight: number | null];

/** A list of nodes is an array of names, or an object of names and weights. */
export function membersOf(list: unknown): Member[] {
  if (list && typeof list === "object" && !Array.isArray(list)) return Object.entries(list as Record<string, number>);
  return asList(list).map((name) => [name, null]);
}

export function namesOf(list: unknown): string[] {
  return membersOf(list).map(([name]) => name);
}

/** Among members with weights, one without weighs 1. The later of two with one name stands. */
export function listOf(members: Member[]): string[] | Record<string, number> {
  if (members.every(([, weight]) => weight === null)) return [...new Set(members.map(([name]) => name))];
  return Object.fromEntries(members.map(([name, weight]) => [name, weight ?? 1]));
}

/** The list with the node added, or without it if it was there. */
export function withToggled(list: unknown, label: string) {
  const members = membersOf(list);
  const others = members.filter(([name]) => name !== label);
  return listOf(others.length < members.length ? others : [...members, [label, null]]);
}
