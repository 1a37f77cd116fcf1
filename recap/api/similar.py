"""Query by example."""

from recap.api.session import Session


class SimilarQuestions(Session):
    pass
