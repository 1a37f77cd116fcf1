"""Long routes and nearest entities."""

from recap.api.session import Session


class WeightedQuestions(Session):
    pass
