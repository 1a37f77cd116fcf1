"""What entities have in common, and what tells them apart."""

from recap.api.session import Session


class CompareQuestions(Session):
    pass
