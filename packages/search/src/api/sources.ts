import { codecOf, type Definition, InputError } from '@oneway/core';
import { type Model, shapeOf } from '@oneway/models';
import type { Request } from './request.js';
import { addressOf } from '../runtime/workers/codec-addresses.js';
import type { Sources } from '../runtime/workers/messages.js';

const isCustom = ({ invariant }: Definition): boolean => !addressOf(codecOf(invariant));

/** The first invariant that no codec can take to another thread. */
export function firstCustom(model: Model): Definition | undefined {
  return model.store.definitions.find(isCustom);
}

/** How a worker gets the code of a solve. Nothing when it cannot, which is an error if threads were asked for. */
export function sourcesOf({ model, options, snapshot }: Request, module: URL | undefined): Sources | undefined {
  const { strategy = 'auto', threads = 1, parameters, check } = options;
  const { store } = model;
  const { definitions } = snapshot.problem;
  const codecs = [...new Set(definitions.map(({ invariant }) => codecOf(invariant)))].flatMap((codec) =>
    codec?.module ? [{ name: codec.name, module: String(codec.module) }] : [],
  );
  // One thread is not worth running the user's modules a second time.
  if (threads === 1 && codecs.length > 0 && !module) return undefined;
  const custom = definitions.find(isCustom);
  const isCodeLocal = custom !== undefined && module === undefined;
  if (!isCodeLocal && (typeof strategy === 'string' || strategy instanceof URL)) {
    return {
      module:
        module && (custom || strategy instanceof URL)
          ? { url: module.href, shape: shapeOf(store.snapshot().problem) }
          : undefined,
      codecs,
      strategy: strategy instanceof URL ? { url: strategy.href } : strategy,
      constraintNames: parameters?.weights ? store.rowNames : [],
      nodeNames: check ? store.nodes.map(({ name }) => name) : [],
    };
  }
  if (threads === 1) return undefined;
  const [obstacle, what] = isCodeLocal
    ? [`the invariant "${custom.name}" runs code of your own`, 'model']
    : ['the strategy is a procedure of your own', 'strategy'];
  throw new InputError(
    `threads is ${threads}, but ${obstacle}, which cannot be copied to another thread; give the ${what} as the URL of a module that exports it, ${isCodeLocal ? 'give the class a codec with a module, ' : ''}or use one thread`,
  );
}
