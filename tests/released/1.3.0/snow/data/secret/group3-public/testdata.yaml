on_reject: break
accept_score: 20
range: 0 20
grader_flags: min
input_validator_flags: --group 3
