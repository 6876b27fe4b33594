"""The former place of `Proviso`, which queues/symbolic still imports from here."""

from symclear.prover.provisos import Proviso as Proviso
