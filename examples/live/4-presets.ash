# Presets and knobs: any of Timbrel's instruments, turned as it plays
@use keys electric-piano
@use acid acid-bass
@use clap clap

# The root is global, so the other loops follow it.
@loop [
  @iter [57 53 60 55] @set-root
  3 @let-dur
  3 @repeat [@get-root @iter [0 7 14] @+ @mtof 0.4 @keys-note]
  4 @wait
]

@loop [
  0.2 @let-dur
  @iter [14 20 26 32 40 32 26] acid.filter.frequency @turn
  @get-root @iter [24 24 12 24 17 24 12 14] @- @mtof 0.6 @acid-note
  1/4 @wait
]

@loop [0.7 @kick-note 1/2 @wait @hat 1/2 @wait 0.7 @kick-note @clap 1/2 @wait @hat 1/2 @wait]
