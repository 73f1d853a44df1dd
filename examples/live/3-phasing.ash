# Phasing: two players drift apart and meet again

@loop [
  @iter [62 69 65 72 67 74 64] @mtof 0.55 @pluck-note
  1/2 @wait
]

@fork [
  1.02 @scale-rate
  @forever [
    @iter [62 69 65 72 67 74 64] @mtof 0.45 @pluck-note
    1/2 @wait
  ]
]

@loop [@iter [38 38 34 36] @mtof 0.7 @pluck-note 7/2 @wait]
