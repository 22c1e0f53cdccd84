interface Project {
  name?: string;
  dependencies?: string[];
  teardown?: string;
}

/** Tells by its name whether a project sets up for another of these, or tears down after one. */
export function isSetUpIn(projects: readonly Project[]): (name: string | undefined) => boolean {
  const names = projects.flatMap(({ dependencies = [], teardown = [] }) => [dependencies, teardown].flat());
  return (name) => name !== undefined && names.includes(name);
}
