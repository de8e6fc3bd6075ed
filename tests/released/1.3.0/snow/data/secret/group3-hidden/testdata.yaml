on_reject: break
accept_score: 7
range: 0 7
grader_flags: min
input_validator_flags: --group 3
