# Arrangement: a named loop replaces the one that had its name

@forever [
  drums @spawn [@kick 1 @wait]
  line @spawn [@iter [40 40 52 43] @mtof 0.6 @bass-note 3/4 @wait]
  8 @wait

  drums @spawn [@iter [@kick @hat @snare @hat @hat @kick @snare @hat] 1/2 @wait]
  tune @spawn [@iter [64 67 71 74 76] @mtof 0.5 @pluck-note 1/2 @wait]
  14 @wait

  drums @stop
  tune @stop
  8 @repeat [@iter [196 165 147 110] @let-freq 0.3 @tom-note 1/4 @wait]
]
