* BPM
