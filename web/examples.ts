/** The examples for the playground, each set to the question of the command on its second line. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { blankProject, INFERENCES, type Project } from "./playground/project";

const FOLDER = "../examples";

function exampleAt(path: string): Project {
  const read = (name: string) => ({ name, text: readFileSync(`${FOLDER}/${dirname(path)}/${name}`, "utf8") });
  const file = read(basename(path));
  const command = /^\/\/ justid (.*)/m.exec(file.text)?.[1] ?? "";
  const words = command.match(/'[^']*'|\S+/g)?.map(word => word.replaceAll("'", "")) ?? [];
  const after = (flag: string): string[] => words.filter((_, at) => words[at - 1] === flag);
  const blank = blankProject();
  return {
    ...blank,
    name: path.replace(/\.idp$/, "").replace(/^(.*)\/\1$/, "$1"),
    files: [file, ...after("--data").map(read)],
    inference: INFERENCES.find(([inference]) => inference === words[0])?.[0] ?? "expand",
    most: after("-n")[0] === "0" ? 10 : blank.most,
    terms: after("--term").join("; "),
    theories: after("--theory"),
    structures: after("--structure"),
  };
}

export function examples(): Project[] {
  const paths = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter(path => path.endsWith(".idp"));
  return paths.sort().map(exampleAt);
}
