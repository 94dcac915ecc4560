# The examples for ns-3's test.py: a command, whether to run it, and whether to run it under Valgrind.
cpp_examples = [("hopbridge-large --nodes=20 --seconds=5", "True", "False")]
python_examples = []
