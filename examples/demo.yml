# Slack Water: the demo song of Timbrel. D minor; intro, verse, chorus, break, chorus, ending.
bpm: 112
rowsperbeat: 4
score:
    rowsperpattern: 16
    length: 41
    tracks:
        - numvoices: 1
          order: [-1, -1, -1, -1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 2, 3, 3, 3, 3, 3, 3, 3, 2, -1, -1, -1, -1, 3, 3, 3, 3, 3, 3, 3, 3, 4, -1, -1, -1, -1]
          patterns:
            - [45, 1, 1, 1, 1, 1, 45, 1, 45, 1, 1, 1, 1, 1, 1, 1]
            - [45, 1, 1, 1, 1, 1, 45, 1, 45, 1, 1, 1, 1, 1, 45, 1]
            - [45, 1, 1, 1, 45, 1, 1, 1, 45, 1, 1, 1, 1, 1, 1, 1]
            - [45, 1, 1, 1, 45, 1, 1, 1, 45, 1, 1, 1, 45, 1, 1, 1]
            - [45, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - numvoices: 1
          order: [-1, -1, -1, -1, -1, -1, -1, 0, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 2, -1, -1, -1, 3, 1, 1, 1, 1, 1, 1, 1, 2, -1, -1, -1, -1, -1]
          patterns:
            - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 67, 1, 67, 67]
            - [1, 1, 1, 1, 67, 1, 1, 1, 1, 1, 1, 1, 67, 1, 1, 1]
            - [1, 1, 1, 1, 67, 1, 1, 1, 1, 1, 67, 1, 67, 1, 67, 67]
            - [67, 1, 1, 1, 67, 1, 1, 1, 67, 1, 67, 1, 67, 67, 67, 67]
        - numvoices: 1
          order: [-1, -1, 0, 0, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 3, 3, 3, 3, 3, 3, 3, 3, -1, -1, 0, -1, 3, 3, 3, 3, 3, 3, 3, 3, -1, -1, -1, -1, -1]
          patterns:
            - [1, 1, 84, 0, 1, 1, 84, 0, 1, 1, 84, 0, 1, 1, 84, 0]
            - [84, 0, 84, 0, 84, 0, 84, 0, 84, 0, 84, 0, 84, 0, 84, 0]
            - [84, 0, 84, 0, 84, 0, 84, 0, 84, 0, 84, 0, 84, 0, 84, 1]
            - [84, 0, 84, 1, 84, 0, 84, 1, 84, 0, 84, 1, 84, 0, 84, 1]
        - numvoices: 1
          order: [-1, -1, -1, -1, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 8, 9, 10, -1, 11, 12, 4, 5, 6, 7, 4, 5, 8, 9, 13, 14, 13, 10, -1]
          patterns:
            - [50, 1, 0, 50, 1, 0, 50, 1, 50, 1, 0, 62, 0, 50, 57, 0]
            - [46, 1, 0, 46, 1, 0, 46, 1, 46, 1, 0, 58, 0, 46, 53, 0]
            - [53, 1, 0, 53, 1, 0, 53, 1, 53, 1, 0, 65, 0, 53, 60, 0]
            - [48, 1, 0, 48, 1, 0, 48, 1, 48, 1, 0, 60, 0, 48, 55, 0]
            - [43, 0, 43, 55, 0, 43, 55, 0, 43, 0, 43, 55, 0, 50, 55, 0]
            - [46, 0, 46, 58, 0, 46, 58, 0, 46, 0, 46, 58, 0, 53, 58, 0]
            - [50, 0, 50, 62, 0, 50, 62, 0, 50, 0, 50, 62, 0, 57, 62, 0]
            - [48, 0, 48, 60, 0, 48, 60, 0, 48, 0, 48, 60, 0, 55, 60, 0]
            - [53, 0, 53, 65, 0, 53, 65, 0, 53, 0, 53, 65, 0, 60, 65, 0]
            - [45, 0, 45, 57, 0, 45, 57, 0, 45, 0, 45, 57, 0, 52, 57, 0]
            - [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [43, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [45, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [50, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [46, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - numvoices: 2
          order: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2, -1]
          patterns:
            - [65, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [64, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - numvoices: 2
          order: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 1, 1, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 2, -1]
          patterns:
            - [69, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [67, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - numvoices: 2
          order: [0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 2, 1, 0, 1, 2, 1, 1, 0, 0, 1, 1, 0, 2, 0, 1, 0, 3, -1]
          patterns:
            - [72, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [70, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [69, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - numvoices: 2
          order: [0, 1, 2, 1, 0, 1, 2, 1, 0, 1, 2, 1, 0, 1, 2, 1, 1, 1, 0, 1, 1, 1, 2, 3, 1, 2, 1, 3, 1, 1, 0, 1, 1, 1, 2, 3, 0, 1, 0, 4, -1]
          patterns:
            - [76, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [74, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [79, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [73, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - numvoices: 3
          order: [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 8, 9, 1, 2, 10, 11, 4, 5, 6, 7, 4, 5, 8, 9, 0, 1, 12, -1, -1]
          patterns:
            - [74, 1, 1, 81, 1, 1, 88, 1, 89, 1, 1, 81, 1, 1, 88, 1]
            - [70, 1, 1, 77, 1, 1, 86, 1, 81, 1, 1, 77, 1, 1, 86, 1]
            - [77, 1, 1, 84, 1, 1, 91, 1, 81, 1, 1, 84, 1, 1, 91, 1]
            - [72, 1, 1, 79, 1, 1, 86, 1, 88, 1, 1, 79, 1, 1, 86, 1]
            - [79, 86, 89, 86, 82, 86, 89, 79, 86, 89, 82, 89, 86, 82, 89, 86]
            - [70, 77, 86, 77, 81, 77, 86, 70, 77, 86, 81, 86, 77, 81, 86, 77]
            - [74, 81, 88, 81, 89, 81, 88, 74, 81, 88, 89, 88, 81, 89, 88, 81]
            - [72, 79, 86, 79, 88, 79, 86, 72, 79, 86, 88, 86, 79, 88, 86, 79]
            - [77, 84, 91, 84, 81, 84, 91, 77, 84, 91, 81, 91, 84, 81, 91, 84]
            - [69, 76, 85, 76, 79, 76, 85, 69, 76, 85, 79, 85, 76, 79, 85, 76]
            - [79, 1, 1, 86, 1, 1, 89, 1, 82, 1, 1, 86, 1, 1, 89, 1]
            - [69, 1, 1, 76, 1, 1, 85, 1, 79, 1, 1, 76, 1, 1, 85, 1]
            - [74, 1, 1, 81, 1, 1, 88, 1, 1, 1, 1, 1, 98, 1, 1, 1]
        - numvoices: 2
          order: [-1, -1, -1, -1, -1, -1, -1, -1, 0, 1, 2, 3, 0, 4, 5, 6, 7, 8, 9, 10, 7, 11, 12, 13, 14, -1, -1, -1, 7, 8, 9, 10, 7, 11, 12, 13, 14, -1, -1, -1, -1]
          patterns:
            - [81, 1, 1, 1, 1, 0, 81, 1, 84, 1, 86, 1, 1, 1, 88, 1]
            - [89, 1, 1, 1, 1, 1, 86, 1, 1, 1, 1, 1, 0, 1, 84, 86]
            - [84, 1, 1, 1, 1, 1, 81, 1, 1, 1, 79, 1, 81, 1, 84, 1]
            - [79, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1]
            - [89, 1, 1, 1, 1, 1, 93, 1, 1, 1, 91, 1, 89, 1, 86, 1]
            - [84, 1, 1, 1, 1, 1, 89, 1, 1, 1, 88, 1, 84, 1, 81, 1]
            - [88, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 84, 1, 86, 88]
            - [89, 1, 1, 91, 1, 1, 86, 1, 1, 1, 0, 1, 86, 1, 89, 1]
            - [93, 1, 1, 91, 1, 1, 89, 1, 1, 1, 86, 1, 1, 1, 89, 1]
            - [88, 1, 1, 89, 1, 1, 93, 1, 1, 1, 1, 1, 86, 1, 88, 89]
            - [91, 1, 1, 1, 1, 1, 88, 1, 1, 1, 84, 1, 1, 1, 0, 1]
            - [93, 1, 1, 94, 1, 1, 93, 1, 1, 1, 89, 1, 1, 1, 91, 1]
            - [93, 1, 1, 96, 1, 1, 93, 1, 1, 1, 91, 1, 89, 1, 91, 1]
            - [88, 1, 1, 1, 1, 1, 1, 1, 85, 1, 1, 1, 88, 1, 1, 1]
            - [86, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1]
        - numvoices: 1
          order: [-1, -1, -1, 0, 1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1]
          patterns:
            - [72, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
            - [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
patch:
    - name: Kick
      numvoices: 1
      units:
        - type: envelope
          parameters: {attack: 0, decay: 62, gain: 128, release: 62, stereo: 0, sustain: 0}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: send
          parameters: {amount: 80, port: 0, sendpop: 1, stereo: 0, target: 1, voice: 0}
          comment: The pitch falls 32 semitones.
        - type: envelope
          parameters: {attack: 16, decay: 73, gain: 128, release: 64, stereo: 0, sustain: 0}
        - type: send
          parameters: {amount: 28, port: 0, sendpop: 0, stereo: 0, target: 4, voice: 0}
          comment: Ducks the pad.
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: oscillator
          id: 1
          parameters: {color: 128, detune: 64, gain: 128, lfo: 0, phase: 0, shape: 76, stereo: 0, transpose: 64, type: 0, unison: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 64, stereo: 0}
        - type: outaux
          parameters: {auxgain: 0, outgain: 112, stereo: 1}
    - name: Snare
      numvoices: 1
      units:
        - type: envelope
          parameters: {attack: 8, decay: 64, gain: 128, release: 60, stereo: 0, sustain: 0}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: oscillator
          parameters: {color: 128, detune: 64, gain: 90, lfo: 0, phase: 0, shape: 64, stereo: 0, transpose: 64, type: 0, unison: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: envelope
          parameters: {attack: 8, decay: 71, gain: 128, release: 64, stereo: 0, sustain: 0}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: noise
          parameters: {gain: 100, shape: 64, stereo: 0}
        - type: filter
          parameters: {bandpass: 1, frequency: 88, highpass: 0, lowpass: 0, resonance: 110, stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: addp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 60, stereo: 0}
        - type: outaux
          parameters: {auxgain: 34, outgain: 74, stereo: 1}
    - name: Hi-hat
      numvoices: 1
      units:
        - type: envelope
          parameters: {attack: 8, decay: 69, gain: 128, release: 56, stereo: 0, sustain: 0}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: noise
          parameters: {gain: 64, shape: 64, stereo: 0}
        - type: filter
          parameters: {bandpass: 0, frequency: 104, highpass: 1, lowpass: 0, resonance: 100, stereo: 0}
        - type: filter
          parameters: {bandpass: 1, frequency: 110, highpass: 0, lowpass: 0, resonance: 110, stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 80, stereo: 0}
        - type: outaux
          parameters: {auxgain: 6, outgain: 32, stereo: 1}
    - name: Bass
      numvoices: 1
      units:
        - type: envelope
          parameters: {attack: 16, decay: 69, gain: 128, release: 60, stereo: 0, sustain: 20}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: send
          parameters: {amount: 78, port: 0, sendpop: 1, stereo: 0, target: 2, voice: 0}
          comment: Opens the filter on each note.
        - type: envelope
          parameters: {attack: 36, decay: 80, gain: 128, release: 54, stereo: 0, sustain: 66}
        - type: oscillator
          parameters: {color: 6, detune: 64, gain: 80, lfo: 0, phase: 0, shape: 64, stereo: 0, transpose: 64, type: 1, unison: 0}
        - type: filter
          id: 2
          parameters: {bandpass: 0, frequency: 24, highpass: 0, lowpass: 1, resonance: 70, stereo: 0}
        - type: oscillator
          parameters: {color: 128, detune: 64, gain: 70, lfo: 0, phase: 0, shape: 64, stereo: 0, transpose: 64, type: 0, unison: 0}
        - type: addp
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 64, stereo: 0}
        - type: outaux
          parameters: {auxgain: 0, outgain: 64, stereo: 1}
    - name: Pad
      numvoices: 8
      units:
        - type: oscillator
          parameters: {color: 128, detune: 64, gain: 128, lfo: 1, phase: 96, shape: 64, stereo: 0, transpose: 58, type: 0, unison: 0}
        - type: send
          parameters: {amount: 68, port: 0, sendpop: 1, stereo: 0, target: 3, voice: 0}
        - type: envelope
          parameters: {attack: 74, decay: 84, gain: 128, release: 78, stereo: 1, sustain: 100}
        - type: oscillator
          parameters: {color: 10, detune: 73, gain: 40, lfo: 0, phase: 0, shape: 64, stereo: 1, transpose: 64, type: 1, unison: 2}
        - type: filter
          id: 3
          parameters: {bandpass: 0, frequency: 50, highpass: 0, lowpass: 1, resonance: 100, stereo: 1}
        - type: filter
          parameters: {bandpass: 0, frequency: 18, highpass: 1, lowpass: 0, resonance: 128, stereo: 1}
        - type: mulp
          parameters: {stereo: 1}
        - type: gain
          id: 4
          parameters: {gain: 128, stereo: 1}
        - type: outaux
          parameters: {auxgain: 16, outgain: 18, stereo: 1}
    - name: Pluck
      numvoices: 3
      units:
        - type: envelope
          parameters: {attack: 0, decay: 68, gain: 128, release: 64, stereo: 0, sustain: 0}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: send
          parameters: {amount: 84, port: 0, sendpop: 1, stereo: 0, target: 5, voice: 0}
        - type: envelope
          parameters: {attack: 24, decay: 73, gain: 128, release: 68, stereo: 0, sustain: 0}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: oscillator
          parameters: {color: 44, detune: 64, gain: 64, lfo: 0, phase: 0, shape: 64, stereo: 0, transpose: 64, type: 2, unison: 0}
        - type: filter
          id: 5
          parameters: {bandpass: 0, frequency: 48, highpass: 0, lowpass: 1, resonance: 80, stereo: 0}
        - type: filter
          parameters: {bandpass: 0, frequency: 20, highpass: 1, lowpass: 0, resonance: 128, stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 50, stereo: 0}
        - type: push
          parameters: {stereo: 1}
        - type: aux
          parameters: {channel: 4, gain: 26, stereo: 1}
        - type: outaux
          parameters: {auxgain: 18, outgain: 40, stereo: 1}
    - name: Lead
      numvoices: 2
      units:
        - type: envelope
          parameters: {attack: 80, decay: 0, gain: 128, release: 64, stereo: 0, sustain: 128}
        - type: oscillator
          parameters: {color: 128, detune: 64, gain: 128, lfo: 1, phase: 0, shape: 64, stereo: 0, transpose: 84, type: 0, unison: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: send
          parameters: {amount: 71, port: 1, sendpop: 1, stereo: 0, target: 6, voice: 0}
          comment: Vibrato that grows as the note is held.
        - type: envelope
          parameters: {attack: 48, decay: 78, gain: 128, release: 68, stereo: 0, sustain: 96}
        - type: oscillator
          id: 6
          parameters: {color: 24, detune: 64, gain: 70, lfo: 0, phase: 0, shape: 84, stereo: 0, transpose: 64, type: 1, unison: 0}
        - type: oscillator
          parameters: {color: 64, detune: 67, gain: 40, lfo: 0, phase: 0, shape: 64, stereo: 0, transpose: 52, type: 1, unison: 0}
        - type: addp
          parameters: {stereo: 0}
        - type: filter
          parameters: {bandpass: 0, frequency: 78, highpass: 0, lowpass: 1, resonance: 96, stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 68, stereo: 0}
        - type: push
          parameters: {stereo: 1}
        - type: aux
          parameters: {channel: 4, gain: 20, stereo: 1}
        - type: outaux
          parameters: {auxgain: 26, outgain: 50, stereo: 1}
    - name: Riser
      numvoices: 1
      units:
        - type: envelope
          parameters: {attack: 88, decay: 0, gain: 128, release: 76, stereo: 0, sustain: 128}
        - type: push
          parameters: {stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: send
          parameters: {amount: 98, port: 0, sendpop: 0, stereo: 0, target: 7, voice: 0}
        - type: noise
          parameters: {gain: 64, shape: 64, stereo: 0}
        - type: filter
          id: 7
          parameters: {bandpass: 1, frequency: 30, highpass: 0, lowpass: 0, resonance: 40, stereo: 0}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 64, stereo: 0}
        - type: outaux
          parameters: {auxgain: 26, outgain: 22, stereo: 1}
    - name: Echo
      numvoices: 1
      units:
        - type: in
          parameters: {channel: 4, stereo: 1}
        - type: delay
          parameters: {damp: 64, dry: 0, feedback: 56, notetracking: 2, pregain: 128, stereo: 1}
          varargs: [36, 48]
        - type: outaux
          parameters: {auxgain: 40, outgain: 90, stereo: 1}
    - name: Reverb and master
      numvoices: 1
      units:
        - type: in
          parameters: {channel: 2, stereo: 1}
        - type: filter
          parameters: {bandpass: 0, frequency: 24, highpass: 1, lowpass: 0, resonance: 128, stereo: 1}
        - type: delay
          parameters: {damp: 56, dry: 0, feedback: 112, notetracking: 0, pregain: 46, stereo: 1}
          varargs: [1559, 1789, 2053, 2311, 2591, 2857, 3163, 3457, 1601, 1823, 2017, 2357, 2549, 2903, 3121, 3511]
        - type: in
          parameters: {channel: 0, stereo: 1}
        - type: addp
          parameters: {stereo: 1}
        - type: compressor
          parameters: {attack: 26, invgain: 122, ratio: 96, release: 66, stereo: 1, threshold: 60}
        - type: mulp
          parameters: {stereo: 1}
        - type: out
          parameters: {gain: 128, stereo: 1}
