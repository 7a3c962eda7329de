// Completion and help, from what the daemon says it knows.
import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type EditorView, type Tooltip, hoverTooltip } from "@codemirror/view";
import { make } from "../dom.js";
import { type Form, WORD, formsAround, headOf, nameDefinedBy, readForms } from "./forms.js";
import { KEYWORDS } from "./language.js";

export interface Operation {
  name: string;
  aliases: string[];
  parameters: { name: string; role: string; default?: unknown }[];
  ends: string;
  help: string;
  example: string;
}

function parametersOf({ parameters }: Operation): string {
  const spelt = parameters.map(({ name, role, default: fallback }) => {
    const word = fallback === undefined ? name : `${name}=${JSON.stringify(fallback)}`;
    return {
      option: role === "option",
      word: role === "rest" ? `${word} ...` : role === "optional" ? `${word}?` : word,
    };
  });
  const words = (options: boolean) => spelt.filter(({ option }) => option === options).map(({ word }) => word);
  return [...words(false), ...(words(true).length ? [`{${words(true).join(" ")}}`] : [])].join(" ");
}

function explain(operation: Operation): HTMLElement {
  return make(
    "div",
    { className: "operation" },
    make("code", {}, `(${`${operation.name} ${parametersOf(operation)}`.trim()})`),
    make("p", {}, operation.help + (operation.ends ? ` Ends ${operation.ends}.` : "")),
    make("code", {}, operation.example),
  );
}

export class Vocabulary {
  private operations = new Map<string, Operation>();

  readonly extension: Extension = [
    autocompletion({ override: [(context) => this.complete(context)], icons: false }),
    hoverTooltip((view, position) => this.tooltip(view, position)),
  ];

  learn(operations: Operation[]): void {
    this.operations = new Map(operations.flatMap((each) => [each.name, ...each.aliases].map((name) => [name, each])));
  }

  /** Help on the innermost of some nested forms that is, or calls, an operation. */
  helpFor(path: Form[]): HTMLElement | undefined {
    const operation = path.map((form) => this.operations.get(headOf(form) ?? form.text)).findLast(Boolean);
    return operation && explain(operation);
  }

  private complete(context: CompletionContext): CompletionResult | null {
    const forms = readForms(context.state.doc.toString());
    const here = formsAround(forms, context.pos).at(-1);
    const word = context.matchBefore(WORD);
    // Not in a comment, a string or a number.
    const isName = word && here?.from === word.from && /^[a-z]/i.test(here.text);
    if (!isName && !context.explicit) return null;
    const from = word?.from ?? context.pos;
    // Unasked, only a call's name is completed; elsewhere Enter must stay a new line after a parameter or a pitch.
    if (!context.explicit && context.state.sliceDoc(from - 1, from) !== "(") return null;
    const own = [...KEYWORDS, ...forms.flatMap((form) => nameDefinedBy(form) ?? [])];
    const builtIn = [...this.operations].filter(([label]) => !own.includes(label));
    return {
      from,
      validFor: /^[\w>-]*$/,
      options: [
        ...own.map((label) => ({ label, boost: 1 })),
        ...builtIn.map(([label, each]) => ({ label, detail: parametersOf(each), info: () => explain(each) })),
      ],
    };
  }

  private tooltip(view: EditorView, position: number): Tooltip | null {
    const word = formsAround(readForms(view.state.doc.toString()), position).at(-1);
    const operation = word && this.operations.get(word.text);
    return operation
      ? { pos: word.from, end: word.to, above: true, create: () => ({ dom: explain(operation) }) }
      : null;
  }
}
