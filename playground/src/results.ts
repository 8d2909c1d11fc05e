import type { Progress } from 'oneway';
import { byId, html, say } from './dom.js';
import type { Figures, Frame, Picture } from './messages.js';
import { costs } from './pictures/costs.js';
import { curve } from './pictures/curve.js';
import { gantt } from './pictures/gantt.js';
import type { RosterBoard } from './pictures/roster-board.js';
import { routeMap } from './pictures/route-map.js';
import { short } from './pictures/scales.js';

/** The figures, the picture and the charts of the run on show. */
export class Results {
  /** The latest solution of this run. */
  frame: Frame | undefined;
  private history: Progress[] = [];
  private isDrawPending = false;

  constructor(private readonly board: RosterBoard) {
    // The charts are drawn to the pixel, so that their text has one size at every width.
    addEventListener('resize', () => (this.drawCurveSoon(), this.frame && this.drawPicture(this.frame.picture)));
  }

  /** The last picture stays, faded, until the new run has one. */
  begin(): void {
    [this.frame, this.history] = [undefined, []];
    say({ objective: '–', bound: '–', effort: '–', curve: '' });
    byId('results').classList.add('stale');
    byId('download').disabled = true;
  }

  clear(): void {
    say({ picture: '', costs: '', about: '' });
  }

  showStatus(status: string): void {
    say({ status });
    byId('status').dataset.status = status;
  }

  showFigures({ feasible, objective, bound, steps, seconds }: Figures): void {
    say({
      objective: feasible ? short(objective) : 'not feasible',
      bound: bound === undefined ? '–' : short(bound),
      effort: `${steps.toLocaleString('en', { notation: 'compact' })} in ${seconds.toFixed(1)} s`,
    });
  }

  showProgress(progress: Progress): void {
    // Of a level stretch, the curve needs only the ends.
    if (!progress.improved && this.history.length > 1 && !this.history.at(-1)?.improved) this.history.pop();
    this.history.push(progress);
    this.showFigures(progress);
    this.drawCurveSoon();
  }

  showFrame(frame: Frame): void {
    this.frame = frame;
    this.drawPicture(frame.picture);
    byId('costs').replaceChildren(...costs(frame.rules, frame.feasible));
    byId('results').classList.remove('stale');
    byId('download').disabled = false;
  }

  private drawCurveSoon(): void {
    if (this.isDrawPending) return;
    this.isDrawPending = true;
    requestAnimationFrame(() => {
      this.isDrawPending = false;
      if (this.history.length > 0) byId('curve').replaceChildren(curve(this.history, byId('curve').clientWidth));
    });
  }

  private drawPicture(picture: Picture): void {
    const place = byId('picture');
    if (picture.type === 'routes') place.replaceChildren(...routeMap(picture, place.clientWidth));
    else if (picture.type === 'schedule') place.replaceChildren(...gantt(picture, place.clientWidth));
    else if (picture.type === 'listing') place.replaceChildren(html('pre', {}, picture.text));
    else {
      this.board.show(picture);
      if (!this.board.element.isConnected) place.replaceChildren(this.board.element);
    }
  }
}
