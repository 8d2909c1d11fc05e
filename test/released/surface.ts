/** What a command's help offers: its flags, each choice as `--flag choice`, and its subcommands. */
export function offersOf(help: string): string[] {
  const [, options, commands = ''] = help.split(/^(?:Options|Commands|Examples):$/m);
  const flags = options.split(/^ {2}(?=-)/m).flatMap((entry) => {
    const [, names, argument] = /^((?:-\w, )?--?[\w-]+)( <)?/.exec(entry) ?? [];
    const choices = /\(choices:([^)]*)\)/.exec(entry)?.[1].match(/(?<=")[\w-]+(?=")/g) ?? [];
    const spellings = names?.split(', ') ?? [];
    return spellings.flatMap((flag) => [argument ? `${flag} VALUE` : flag, ...choices.map((it) => `${flag} ${it}`)]);
  });
  return [...flags, ...(commands.match(/(?<=^ {2})\w+/gm) ?? [])];
}

export const lost = (before, now = []) => before.filter((name) => !now.includes(name));
