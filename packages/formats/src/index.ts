export { FormatError } from './reading/format-error.js';
export { readMps } from './mps/read-mps.js';
export {
  checkSolutionNames,
  formatSolution,
  readSolution,
  readStart,
  type SolutionFile,
  type ValuesByVariable,
} from './solutions/solution-file.js';
export type { ReadOptions, Source } from './reading/source.js';
export { readWcsp } from './wcsp/read-wcsp.js';
export { type FlatZincModel, readFlatZinc } from './flatzinc/read-flatzinc.js';
export { type Format, formatByName, formats } from './detection/detect.js';
export { readCnf, readWcnf } from './dimacs/read-dimacs.js';
export { formatJson, jsonPieces } from './json/format-json.js';
export { readJson } from './json/read-json.js';
export { formatLp, lpPieces } from './lp/format-lp.js';
export { readLp } from './lp/read-lp.js';
export { formatMps, mpsPieces } from './mps/format-mps.js';
export { readOpb } from './opb/read-opb.js';
export { readModel, type ReadModelOptions, readModelFile } from './detection/read-model.js';
export type { WriteOptions } from './writing/plain-program.js';
export type { ModelFile, Picture, RouteMap, SolutionFormat } from './reading/model-file.js';
export { type FileRounding, fileRoundings, type RoutingOptions } from './routing/instance.js';
export { readLiLim, readSolomon } from './routing/read-solomon.js';
export { readTsplib } from './routing/read-tsplib.js';
export type { RoutingFile } from './routing/routing-file.js';
export { readPsplib } from './scheduling/read-psplib.js';
export { readFlexibleJobShop, readJobShop } from './scheduling/read-shop.js';
export type { Compiler, CompilerAnswer, CompilerCall, CompilerMessage, MiniZincProject } from './minizinc/compiler.js';
export { type FlattenedMiniZinc, flattenMiniZinc } from './minizinc/flatten.js';
export { virtualProject } from './minizinc/virtual-project.js';
export { webAssemblyCompiler } from './minizinc/web-assembly.js';
