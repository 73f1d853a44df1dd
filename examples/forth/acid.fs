\ Acid: a random bass line from a saw through a ladder filter, folded, with an echo.
\ While it plays, try:  2.5f set> squelch   or   0.2f set> echoes

1.5f val> squelch
0.45f val> echoes

A1 A1 C2 E2 G2 A2 D2 G1  8 allot val> notes  notes 8 ds>dict!

>blep-saw val> saw
>ladder val> filter
0.25f 1.4f >foldback val> folder
0.36f >delay val> echo
0.003f 0.12f 0.1f 1f 0.3f >adsr val> envelope
1f buf b! val> steady
buf val> cutoff

A1 var> pitch !
1500f var> sweep !
0f var> due !

: next-note ( -- )
  0 8 rand notes + @ pitch !
  800f 5000f frand sweep !
  envelope reset-adsr
  due @ 0.12f f+ due ! ;

: bass ( -- buffer )
  cutoff envelope steady adsr b-copy  sweep @ b-scale  300f b-offset drop
  filter  saw pitch @ blep-saw  cutoff squelch ladder
  envelope b*! ;

: update ( time -- buffer )
  due @ f>= if next-note then
  echo  folder bass foldback  echoes delay ;
