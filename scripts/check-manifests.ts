// Checks that each workspace declares just what it imports. The root's package.json pins every version, since it is
// the one that is published, with the workspaces bundled into it.
import { readWorkspaces, type Workspace } from "./workspaces";

/** It is built into plain files, so an installation needs none of its packages. */
const PREBUILT = "apps/web";

const [root, ...workspaces] = readWorkspaces();
const ours = new Set(workspaces.map(({ manifest }) => manifest.name));
const published = { ...root.manifest.dependencies, ...root.manifest.peerDependencies };
const pinned = { ...published, ...root.manifest.devDependencies };

function problemsOf({ folder, manifest, imports }: Workspace): string[] {
  const shipped = { ...manifest.dependencies, ...manifest.peerDependencies };
  const declared = { ...shipped, ...manifest.devDependencies };
  const problems: string[] = [];
  if (manifest.version !== root.manifest.version) problems.push(`set its version to ${root.manifest.version}`);
  for (const [name, { isShipped }] of imports) {
    if (isShipped && !shipped[name]) problems.push(`add ${name} to its dependencies`);
    if (!isShipped && !manifest.devDependencies?.[name]) problems.push(`add ${name} to its devDependencies`);
  }
  for (const [name, version] of Object.entries(declared)) {
    const isExternal = !ours.has(name);
    const expected = isExternal ? pinned[name] : "*";
    if (!imports.has(name)) problems.push(`remove ${name}, which it does not import`);
    else if (!expected) problems.push(`pin ${name} in the root's package.json too`);
    else if (version !== expected) problems.push(`set ${name} to "${expected}"`);
    else if (isExternal && shipped[name] && !published[name] && folder !== PREBUILT) {
      problems.push(`${name} must be among the root's dependencies, or an installation will lack it`);
    }
  }
  return problems.map((problem) => `${folder}/package.json: ${problem}.`);
}

const unpinned = [...root.imports.keys()].filter((name) => !ours.has(name) && !pinned[name]);
const problems = [...unpinned.map((name) => `package.json: add ${name}.`), ...workspaces.flatMap(problemsOf)];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
