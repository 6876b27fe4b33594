"""The prover. It sees variables and never names, and knows nothing of queues.

Imports run down this table.

| module | job |
| --- | --- |
| proving/ | the verdict on a statement: its cases and their proof, or a witness |
| evaluation.py | walks a term, and hands each operation to its rule |
| calculus/, sums/, functions/ | the rules: from quantities to a quantity, in a context |
| context.py, provisos.py | what is known in one case, and what has been taken for granted |
| signs/ | the sign of a quantity, with a certificate |
| arithmetic/ | quantities and their normal form |
"""
