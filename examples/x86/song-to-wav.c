/* Links an exported x86 player and saves what it renders as a WAV file. From the folder above:

     timbrel compile demo.yml --arch amd64 --os linux -o x86/song
     nasm -f elf64 x86/song.asm
     cc x86/song-to-wav.c x86/song.o -o song-to-wav
     ./song-to-wav demo.wav

   An intro would call su_render_song on a thread of its own, and hand the buffer to the sound card. */
#include <stdint.h>
#include <stdio.h>

#include "song.h"

static SUsample buffer[SU_BUFFER_LENGTH];

#ifdef SU_SYNC
float syncBuf[SU_SYNCBUFFER_LENGTH];
#endif

#ifdef SU_SAMPLE_FLOAT
#define WAV_FORMAT 3
#else
#define WAV_FORMAT 1
#endif

#define FRAME_BYTES (SU_CHANNEL_COUNT * SU_SAMPLE_SIZE)

static const struct {
  char riff[4];
  uint32_t riff_bytes;
  char wave[4], fmt[4];
  uint32_t fmt_bytes;
  uint16_t format, channels;
  uint32_t rate, bytes_per_second;
  uint16_t frame_bytes, bits;
  char data[4];
  uint32_t data_bytes;
} header = {
    {'R', 'I', 'F', 'F'}, 36 + sizeof buffer,
    {'W', 'A', 'V', 'E'}, {'f', 'm', 't', ' '}, 16,
    WAV_FORMAT, SU_CHANNEL_COUNT,
    SU_SAMPLE_RATE, SU_SAMPLE_RATE * FRAME_BYTES,
    FRAME_BYTES, 8 * SU_SAMPLE_SIZE,
    {'d', 'a', 't', 'a'}, sizeof buffer,
};

int main(int argc, char **argv) {
  if (argc != 2) {
    fprintf(stderr, "usage: %s OUT.wav\n", argv[0]);
    return 2;
  }
#ifdef SU_LOAD_GMDLS
  su_load_gmdls();
#endif
  su_render_song(buffer);

  FILE *file = fopen(argv[1], "wb");
  if (!file || !fwrite(&header, sizeof header, 1, file) || !fwrite(buffer, sizeof buffer, 1, file) || fclose(file)) {
    perror(argv[1]);
    return 1;
  }
  return 0;
}
