import { html } from '../dom.js';
import type { Roster, Shifts } from '../messages.js';

/** The style sheet has this many colours for shifts, besides the one for a day off. */
const COLOURS = 5;
const ARROWS: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function action(label: string, onclick: () => void, attributes: Record<string, string> = {}): HTMLElement {
  return Object.assign(html('button', attributes, label), { onclick });
}

function dayHeader(day: string): Element {
  const [first, ...rest] = day.split(' ');
  const attributes = { scope: 'col', title: day, class: /^(Sat|Sun)/.test(day) ? 'weekend' : '' };
  const lines = rest.length > 0 ? [html('small', {}, first.slice(0, 2)), rest.join(' ')] : [day];
  return html('th', attributes, ...lines);
}

/** A roster whose cells can be pinned. It is repainted in place, so that a new solution takes no click or focus away. */
export class RosterBoard {
  readonly element = html('div', { class: 'roster' });
  private readonly pinBar = html('div', { id: 'pin-bar' });
  private readonly pinned = new Map<string, string>();
  private previous: Shifts | undefined;
  private roster: Roster | undefined;
  private buttons: HTMLElement[][] = [];
  private selected: { name: string; place: string } | undefined;

  constructor(private readonly replan: (previous: Shifts) => void) {}

  get pins(): Shifts {
    return this.pinned;
  }

  /** Keeps only the pins that a new run kept, and takes the roster against which its changes are marked. */
  reset(pins: Shifts, previous?: Shifts): void {
    this.previous = previous;
    const lost = [...this.pinned.keys()].filter((name) => !pins.has(name));
    for (const name of lost) this.pinned.delete(name);
    if (lost.length > 0) this.fillPinBar();
  }

  show(roster: Roster): void {
    const layoutOf = (own?: Roster): string => JSON.stringify([own?.people, own?.days, own?.shifts]);
    const isNew = layoutOf(roster) !== layoutOf(this.roster);
    this.roster = roster;
    if (isNew) this.build(roster);
    this.paint(roster);
  }

  private colourOf(shift: string): string {
    const index = this.roster?.shifts.indexOf(shift) ?? 0;
    return `shift-${index > 0 ? 1 + ((index - 1) % COLOURS) : 0}`;
  }

  private build({ people, days, shifts }: Roster): void {
    this.buttons = people.map((_, person) => days.map((_, day) => this.cellButton(person, day)));
    const rows = this.buttons.map((row, person) =>
      html('tr', {}, html('th', { scope: 'row' }, people[person]), ...row.map((cell) => html('td', {}, cell))),
    );
    const head = html('thead', {}, html('tr', {}, html('td', {}), ...days.map(dayHeader)));
    const keys = [
      ...shifts.map((shift) => [this.colourOf(shift), shift]),
      ['shift-0 wished', 'wished off'],
      ['shift-0 pinned', 'pinned'],
      ['shift-0 changed', 'changed by re-planning'],
    ].map(([look, label]) => html('li', {}, html('i', { class: `cell ${look}` }), label));
    this.element.replaceChildren(
      this.pinBar,
      html('div', { class: 'scroller' }, html('table', {}, head, html('tbody', {}, ...rows))),
      html('ul', { class: 'legend' }, ...keys),
    );
    this.fillPinBar();
  }

  /** The whole table is one stop of the Tab key, and the arrows move within it. */
  private cellButton(person: number, day: number): HTMLElement {
    const button = action('', () => this.select(person, day), { tabindex: person + day === 0 ? '0' : '-1' });
    button.onkeydown = (event) => {
      const step = ARROWS[event.key];
      if (!step) return;
      event.preventDefault();
      this.buttons[person + step[0]]?.[day + step[1]]?.focus();
    };
    return button;
  }

  private paint({ cells, people, days, shifts }: Roster): void {
    cells.forEach((row, person) =>
      row.forEach(({ name, shift: planned, wished }, day) => {
        const [button, pinned] = [this.buttons[person][day], this.pinned.has(name)];
        const shift = this.pinned.get(name) ?? planned;
        const changed = !pinned && (this.previous?.get(name) ?? shift) !== shift;
        const marks = Object.entries({ wished, pinned, changed, selected: pinned && name === this.selected?.name });
        button.className = ['cell', this.colourOf(shift), ...marks.flatMap(([mark, on]) => (on ? mark : []))].join(' ');
        button.ariaPressed = String(pinned);
        button.title = button.ariaLabel = `${people[person]}, ${days[day]}: ${shift}`;
        const letter = shift === shifts[0] ? '' : shift.charAt(0).toUpperCase();
        if (button.textContent !== letter) button.textContent = letter;
      }),
    );
  }

  private select(person: number, day: number): void {
    if (!this.roster) return;
    const { name, shift } = this.roster.cells[person][day];
    this.selected = { name, place: `${this.roster.people[person]}, ${this.roster.days[day]}` };
    if (!this.pinned.has(name)) return this.changePins(() => this.pinned.set(name, shift));
    this.paint(this.roster);
    this.fillPinBar();
  }

  private changePins(change: () => void): void {
    if (!this.roster) return;
    change();
    this.paint(this.roster);
    this.fillPinBar();
    this.replan(new Map(this.roster.cells.flat().map(({ name, shift }) => [name, shift])));
  }

  private fillPinBar(): void {
    const { selected, pinned, pinBar } = this;
    if (selected && pinned.has(selected.name)) {
      const choices = (this.roster?.shifts ?? []).map((shift) =>
        action(shift, () => this.changePins(() => pinned.set(selected.name, shift)), {
          class: this.colourOf(shift),
          'aria-pressed': String(shift === pinned.get(selected.name)),
        }),
      );
      pinBar.replaceChildren(
        html('span', {}, html('b', {}, selected.place), ' is pinned to'),
        html('span', { class: 'choices' }, ...choices),
        action('Free this cell', () => this.changePins(() => pinned.delete(selected.name))),
      );
    } else {
      const hint = 'Click a cell to pin it and re-plan around it. Click a pinned cell to change or free it.';
      pinBar.replaceChildren(html('span', {}, hint));
    }
    if (pinned.size > 1) pinBar.append(action(`Free all ${pinned.size}`, () => this.changePins(() => pinned.clear())));
  }
}
