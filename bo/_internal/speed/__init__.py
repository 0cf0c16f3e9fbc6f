"""What exists only for speed. It changes the route to an answer, never the answer.

Nothing here is needed to understand the paper. Each device is tested against its plain
version in tests/scheme/test_speed.py, and docs/performance.md says what each one gains.
"""
