// Writes the console as one file, with its scripts, styles and examples inside.
// usage: node bundle.mjs OUTPUT
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));

/** The pieces that name no file beside them, which a daemon may not be allowed to read. */
function examples(folder, prefix = "") {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return examples(path, `${prefix}${entry.name}/`);
    if (!entry.name.endsWith(".rnl")) return [];
    const text = readFileSync(path, "utf8");
    const needsFile = [...text.matchAll(/"([\w./-]+)"/g)].some(([, name]) => existsSync(join(folder, name)));
    return needsFile ? [] : [[prefix + entry.name.replace(/\.rnl$/, ""), text]];
  });
}

/** The notices of the packages in the bundle, which their licences ask to travel with it. */
function licences(inputs) {
  const packages = new Set(inputs.map((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const notices = [...packages].map((folder) => {
    const file = ["LICENSE", "README.md"].map((name) => join(here, folder, name)).find(existsSync);
    const text = readFileSync(file, "utf8");
    return `${folder.replace("node_modules/", "")}\n${text.slice(Math.max(text.indexOf("Copyright"), 0))}`;
  });
  return `<!--\n${notices.join("\n").replaceAll("--", "- -")}-->\n`;
}

const { outputFiles, metafile } = buildSync({
  absWorkingDir: here,
  entryPoints: ["src/main.ts", "src/style.css"],
  outdir: "out",
  write: false,
  bundle: true,
  minify: true,
  metafile: true,
  external: ["ws"], // the client's stand-in for a Node without WebSocket
  target: "es2022",
  define: { EXAMPLES: JSON.stringify(Object.fromEntries(examples(join(here, "../../../examples")))) },
});
const [script, style] = [".js", ".css"].map((end) => outputFiles.find(({ path }) => path.endsWith(end)).text);
const parts = { script, style, hash: createHash("sha256").update(script).digest("base64") };
const page = readFileSync(join(here, "index.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
mkdirSync(dirname(process.argv[2]), { recursive: true });
writeFileSync(process.argv[2], page + licences(Object.keys(metafile.inputs)));
