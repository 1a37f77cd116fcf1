"""What the schema and the use of predicates tell."""

from recap.api.session import Session


class SchemaQuestions(Session):
    pass
