// The intro around the player. `render` is the player's function, and `size` the number of sync values in a group.
export function intro(render, size) {
  const audio = new AudioContext();
  const canvas = document.querySelector("canvas");
  const pen = canvas.getContext("2d");
  const caption = (text) => {
    pen.fillStyle = "#000";
    pen.fillRect(0, 0, 960, 540);
    pen.fillStyle = "#fff";
    pen.font = "30px monospace";
    pen.fillText(text, 40, 60);
  };
  const draw = (sync, start) => {
    // A group of sync values is taken every 256 frames. It starts with the row.
    const group = Math.floor(((audio.currentTime - start) * 44100) / 256) * size;
    if (group >= sync.length) return caption("The end");
    const [row, ...levels] = sync.slice(group, group + size);
    pen.fillStyle = "#0004";
    pen.fillRect(0, 0, 960, 540);
    levels.forEach((level, ring) => {
      pen.fillStyle = `hsl(${row * 3 + ring * 50},90%,${20 + level * 60}%)`;
      for (let dot = 0; dot < 16; dot++) {
        const angle = ((dot + (ring % 2 ? row : -row) / 4) * Math.PI) / 8;
        const radius = 50 + ring * 60 + level * 30;
        pen.beginPath();
        pen.arc(480 + Math.cos(angle) * radius, 270 + Math.sin(angle) * radius, 3 + level * 20, 0, 7);
        pen.fill();
      }
    });
    requestAnimationFrame(() => draw(sync, start));
  };
  caption("Rendering");
  const worker = new Worker(URL.createObjectURL(new Blob([`postMessage([(${render})(),sync])`])));
  worker.onmessage = ({ data: [samples, sync] }) => {
    const buffer = audio.createBuffer(2, samples.length / 2, 44100);
    for (const side of [0, 1])
      buffer.copyToChannel(
        samples.filter((_, index) => index % 2 === side),
        side,
      );
    caption("Click to play");
    canvas.onclick = () => {
      canvas.onclick = null;
      const source = new AudioBufferSourceNode(audio, { buffer });
      source.connect(audio.destination);
      source.start();
      audio.resume();
      draw(sync, audio.currentTime);
    };
  };
}
