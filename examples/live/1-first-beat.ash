# First beat
# Values come before their command: "1 @wait" waits one beat.
# Change a number and run its block again. You hear it from the next beat.

@loop [@kick 1 @wait]

@loop [1 @wait @snare 1 @wait]

@loop [@iter [0.5 0.15 0.3 0.15] @hat-note 1/4 @wait]

@loop [
  @iter [33 33 45 33 36 33 43 31] @mtof 0.7 @bass-note
  1/2 @wait
]

@loop [
  @pick [57 60 62 64 67 69 72] @mtof @let-freq
  @pluck
  @iter [3/4 3/4 1/2] @wait
]
