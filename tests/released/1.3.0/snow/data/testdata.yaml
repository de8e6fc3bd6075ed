on_reject: continue
range: 0 27
grader_flags: ignore_sample
