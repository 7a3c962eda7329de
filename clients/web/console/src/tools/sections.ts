// A weighted graph of sections, and its text as a `walk-graph`.
import { type Form, numberIn } from "../editor/forms.js";

export interface Section {
  name: string;
  /** The text of what it plays. */
  sound: string;
  /** The weight of each section that may follow. */
  next: Map<string, number>;
}

export interface Graph {
  start: string;
  sections: Section[];
}

const PITCHES = ["c4", "g4", "e4", "a4", "d4", "f4", "b4", "c5"];

export function newSection(name: string, index: number, next: [string, number][]): Section {
  return { name, sound: `(loud -14 (note ${PITCHES[index % PITCHES.length]} 0.5))`, next: new Map(next) };
}

function nameIn({ text }: Form): string {
  return text.startsWith('"') ? JSON.parse(text) : text;
}

function fieldsOf(record?: Form): [string, Form][] {
  if (record?.text !== "{" || record.children.length % 2) throw new SyntaxError("not a record");
  return record.children.flatMap((value, index): [string, Form][] =>
    index % 2 ? [[nameIn(record.children[index - 1]), value]] : [],
  );
}

/** Nothing unless all of it is written out, with no comments, so that writing it back would lose nothing. */
export function readGraph(call: Form, textOf: (form: Form) => string): Graph | undefined {
  const [, start, steps, sounds] = call.children;
  if (call.children.length !== 4 || !start.text.startsWith('"') || textOf(call).includes(";")) return undefined;
  try {
    const ways = new Map(fieldsOf(steps));
    const sections = fieldsOf(sounds).map(([name, sound]) => {
      const weights = ways.has(name) ? fieldsOf(ways.get(name)) : [];
      return { name, sound: textOf(sound), next: new Map(weights.map(([to, weight]) => [to, numberIn(weight)])) };
    });
    const exists = (name: string) => sections.some((section) => section.name === name);
    const whole = sections.every(({ next }) => [...next].every(([to, weight]) => exists(to) && weight >= 0));
    return whole && [nameIn(start), ...ways.keys()].every(exists) ? { start: nameIn(start), sections } : undefined;
  } catch {
    return undefined;
  }
}

/** `margin` is the column at which the call begins. */
export function writeGraph({ start, sections }: Graph, margin: number): string {
  const key = (name: string) => (/^(?!true$|false$)[a-z][\w-]*$/i.test(name) ? name : JSON.stringify(name));
  const line = `\n${" ".repeat(margin + 2)}`;
  const record = (field: (section: Section) => string) =>
    `${line}{${sections.map((section) => `${key(section.name)} ${field(section)}`).join(`${line} `)}}`;
  const weights = ({ next }: Section) => `{${[...next].map(([to, weight]) => `${key(to)} ${weight}`).join(" ")}}`;
  return `(walk-graph ${JSON.stringify(start)}${record(weights)}${record(({ sound }) => sound)})`;
}
