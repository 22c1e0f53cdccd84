import { relative } from "node:path";

export interface Problem {
  file: string;
  line: number;
  message: string;
}

export function formatProblems(problems: Problem[]): string[] {
  return problems
    .toSorted((a, b) => a.file.localeCompare(b.file) || a.line - b.line)
    .map(({ file, line, message }) => `${relative(".", file)}:${line}: ${message}`);
}
