/** The local names that a form can see. */
import type { Position } from "../values/names.ts";
import type { Node } from "./nodes.ts";

export class Local {
  readonly frame: Frame;
  /** Whether anything writes to it, as `php/aset` does. */
  isChanged = false;
  reads = 0;
  /** What it was bound to. */
  source: Node | undefined;
  /** The positions of the `^:reference` parameters of the function that it is bound to. */
  references: readonly number[] = [];
  /** What it stands for in the generated code. */
  code = "";

  constructor(frame: Frame) {
    this.frame = frame;
  }
}

/** One function's body. As in PHP, it works on copies of the outer locals that it uses. */
export class Frame {
  readonly parent: Frame | null;
  /** From each outer local to its copy. */
  readonly captures = new Map<Local, Local>();
  isGenerator = false;

  constructor(parent: Frame | null) {
    this.parent = parent;
  }

  reach(local: Local): Local {
    if (local.frame === this || this.parent === null) return local;
    const outer = this.parent.reach(local);
    outer.reads++;
    const copy = this.captures.get(outer) ?? Object.assign(new Local(this), { references: outer.references });
    this.captures.set(outer, copy);
    return copy;
  }
}

interface Binding {
  name: string;
  local: Local;
  outer: Binding | null;
}

export class Scope {
  /** The nearest form that was read from a source. What a macro builds has no position of its own. */
  readonly at: Position;
  readonly frame: Frame;
  /** Whether the form is part of what a macro has expanded to. */
  readonly isExpanded: boolean;
  private readonly bindings: Binding | null;

  constructor(at: Position, isExpanded = false, frame = new Frame(null), bindings: Binding | null = null) {
    this.isExpanded = isExpanded;
    this.at = at;
    this.frame = frame;
    this.bindings = bindings;
  }

  movedTo(at: Position | undefined): Scope {
    return at ? new Scope(at, this.isExpanded, this.frame, this.bindings) : this;
  }

  expanded(): Scope {
    return this.isExpanded ? this : new Scope(this.at, true, this.frame, this.bindings);
  }

  inFunction(): Scope {
    return new Scope(this.at, this.isExpanded, new Frame(this.frame), this.bindings);
  }

  with(name: string, local: Local): Scope {
    return new Scope(this.at, this.isExpanded, this.frame, { name, local, outer: this.bindings });
  }

  newLocal(): Local {
    return new Local(this.frame);
  }

  find(name: string): Local | undefined {
    const binding = this.bindingOf(name);
    return binding && this.frame.reach(binding.local);
  }

  /** Makes a bound name stand for another local from here on. */
  redirect(name: string, local: Local): void {
    (this.bindingOf(name) as Binding).local = local;
  }

  names(): string[] {
    const names: string[] = [];
    for (let binding = this.bindings; binding; binding = binding.outer) names.push(binding.name);
    return names;
  }

  private bindingOf(name: string): Binding | undefined {
    let binding = this.bindings;
    while (binding && binding.name !== name) binding = binding.outer;
    return binding ?? undefined;
  }
}
