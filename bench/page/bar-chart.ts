const [WIDTH, LEFT, LONGEST, TOP] = [720, 220, 340, 34];
const [BAR, SPACE] = [14, 9];
const [OURS, THEIRS] = ['#0072b2', '#999999'];

export interface Bar {
  readonly value: number;
  readonly text: string;
  readonly isOurs: boolean;
}

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Labelled groups of horizontal bars on one linear scale, as an SVG image. */
export function barChart(title: string, groups: readonly (readonly [string, readonly Bar[]])[]): string {
  const most = Math.max(...groups.flatMap(([, bars]) => bars.map(({ value }) => value))) || 1;
  const shapes: string[] = [];
  let y = TOP;
  for (const [label, bars] of groups) {
    shapes.push(
      `<text x="${LEFT - 8}" y="${y + (BAR * bars.length) / 2 + 4}" text-anchor="end">${escaped(label)}</text>`,
    );
    for (const { value, text, isOurs } of bars) {
      const length = Math.max(1, Math.round((LONGEST * value) / most));
      shapes.push(
        `<rect x="${LEFT}" y="${y}" width="${length}" height="${BAR - 1}" fill="${isOurs ? OURS : THEIRS}"/>` +
          `<text x="${LEFT + length + 5}" y="${y + BAR - 3}" font-size="11">${escaped(text)}</text>`,
      );
      y += BAR;
    }
    y += SPACE;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${y}" fill="white"/>`,
    `<text x="${WIDTH / 2}" y="20" text-anchor="middle" font-weight="bold">${escaped(title)}</text>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
