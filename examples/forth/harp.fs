\ Harp: six strings take turns in a pentatonic scale, across the stereo field, over a breath of wind.

: string, ( -- ) >string >dict  220f >dict  >pan >dict ;
here@ string, string, string, string, string, string, val> strings
: nth ( n -- address ) 3 * strings + ;

D3 F3 G3 A3 C4 D4 F4 G4 A4 C5  10 allot val> scale  scale 10 ds>dict!

buf buf >stereo val> out
0.27f >delay  0.41f >delay  val> right-echo  val> left-echo
left-echo right-echo >stereo val> echoes
>noise val> air
>vowel val> mouth

0 var> turn !
0f var> due !

: pluck-next ( -- )
  turn @ 1 + 6 mod dup turn !  nth
  0 10 rand scale + @ over 1 + !  @ strike
  0 3 rand if 0.2f else 0.4f then  due @ f+ due ! ;

\ Adds string n to the mix, at a place of its own.
: ring ( n -- )
  >r out  r> dup nth dup 2 + @ swap       ( out n pan address )
  dup @ swap 1 + @ 2.5f 0.6f string       ( out n pan string )
  rot i>f 5f f/ pan b+! drop ;

: wind ( time -- buffer )
  >r mouth  air noise 0.006f b-scale  r> 0.3f f* fsin 2f f* 2f f+  vowel ;

: update ( time -- pair )
  dup due @ f>= if pluck-next then
  wind out swap b-copy drop
  0 begin dup ring 1 + dup 6 == until drop
  left-echo out left 0.3f delay drop
  right-echo out right 0.3f delay drop
  out echoes b-copy 0.45f b-scale ;
