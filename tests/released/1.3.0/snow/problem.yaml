type: scoring
name: Schneewittchen
uuid: 6f3cc71f-e2e3-57ac-8b6d-9b8d8d1bb63a
author: Algorithms Lab ETH Zürich
license: educational
validator_flags: case_sensitive
limits:
  memory: 512
  time_multiplier: 5
grading:
  show_test_data_groups: true
# schneewittchen export ef1b49e68077226d09df410be426f173da993a21bc46c344fed46393c07d49f9
