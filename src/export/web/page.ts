import type { Job } from "../machine/player.ts";
import type { Chooser } from "../search.ts";
import { renderFunction } from "./javascript.ts";

const escapeHtml = (text: string): string => text.replace(/[&<\0]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * A page that renders the song in a worker as it opens, and plays it once it is done and has been clicked. The sync
 * values end up in the global `sync`.
 */
export function pageSource(job: Job, choose: Chooser): string {
  const { name, pcm16 } = job.settings;
  const { source, hasSync } = renderFunction(job, true, choose);
  const script = [
    "a=new AudioContext",
    "a.suspend()",
    "onclick=e=>a.resume()",
    `new Worker(URL.createObjectURL(new Blob(["postMessage([(",${source},")()${hasSync ? ",sync" : ""}])"])))` +
      `.onmessage=e=>{[e${hasSync ? ",sync" : ""}]=e.data`,
    "t=a.createBufferSource()",
    "r=a.createBuffer(2,e.length/2||1,44100)",
    `for(i of[0,1])r.getChannelData(i).forEach((t,r,n)=>n[r]=e[r*2+i]${pcm16 ? "/32767" : ""})`,
    "t.buffer=r",
    "t.connect(a.destination)",
    "t.start()",
    'p.innerText="Click to play"}',
  ].join(";");
  const head = `<!doctype html><meta charset=utf-8><title>${escapeHtml(name)}</title>`;
  return `${head}<button id=p>Rendering</button><script>${script}</script>`;
}
