"""What sets a group apart from its peers."""

from recap.api.session import Session


class NotableQuestions(Session):
    pass
