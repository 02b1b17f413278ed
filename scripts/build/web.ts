import { build } from "esbuild";

export async function bundlePlayground(): Promise<string[]> {
  const { metafile } = await build({
    metafile: true,
    entryPoints: ["web/main.tsx", "web/main.css", "web/index.html", "web/icon.svg"],
    outdir: "dist/web",
    loader: { ".html": "copy", ".svg": "copy" },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
  });
  return Object.keys(metafile.inputs);
}
