// Builds a browser intro of under 4096 bytes. Run `node build.js`, and open the intro.html that it writes.
import { writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { exportSong } from "timbrel/export";
import { intro } from "./picture.js";
import { song, syncCount } from "./song.js";

const deflate = (bytes) => deflateRawSync(bytes, { level: 9 });

const { files } = await exportSong(song, { arch: "js", rowSync: true, compress: (bytes) => deflate(bytes).length });
const render = files[0].content.replace("export var sync;export default", "");
const picture = String(intro)
  .replace(/^\s*(\/\/.*)?/gm, "")
  .replaceAll("\n", "");
const packed = deflate(`(${picture})(${render},${1 + syncCount})`).toString("base64");

const stream = `new Blob([Uint8Array.from(atob("${packed}"),c=>c.charCodeAt())]).stream()`;
const unpack = `new Response(${stream}.pipeThrough(new DecompressionStream("deflate-raw"))).text().then(eval)`;
const page = `<body style=margin:0;background:#000><canvas width=960 height=540 style=width:100%></canvas><script>${unpack}</script>`;
writeFileSync("intro.html", page);
console.log(`intro.html: ${page.length} bytes`);
