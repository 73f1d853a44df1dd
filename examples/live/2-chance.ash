# Chance: no two bars are the same

@loop [@kick 3/4 @wait 0.4 @chance @kick [] 5/4 @wait]

@loop [
  0.7 @chance [@random 0.4 @* @hat-note] []
  1/4 @wait
]

@loop [
  @pick [165 220 247 330] @let-freq
  0.3 @let-amp
  @pick [@conga @conga @tom @clave []]
  @pick [1/4 1/4 1/2] @wait
]

# Now and then, a roll in a process of its own.
@loop [3 @wait 0.5 @chance [@fork [6 @repeat [0.2 @snare-note 1/6 @wait]]] [0.4 @snare-note] 1 @wait]
