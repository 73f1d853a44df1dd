/** The amplitude of one frequency in mono samples, through a Hann window (Goertzel's recurrence). */
export function amplitudeAt(samples: ArrayLike<number>, hertz: number, sampleRate = 44100) {
  const twiceCosine = (turns: number) => 2 * Math.cos(2 * Math.PI * turns);
  const [coefficient, windowStep] = [twiceCosine(hertz / sampleRate), twiceCosine(1 / samples.length)];
  let last = 0;
  let beforeLast = 0;
  let cosine = 1;
  let lastCosine = windowStep / 2;
  for (let i = 0; i < samples.length; i++) {
    const next = samples[i] * (1 - cosine) + coefficient * last - beforeLast;
    beforeLast = last;
    last = next;
    const nextCosine = windowStep * cosine - lastCosine;
    lastCosine = cosine;
    cosine = nextCosine;
  }
  return (2 * Math.sqrt(last ** 2 + beforeLast ** 2 - coefficient * last * beforeLast)) / samples.length;
}
