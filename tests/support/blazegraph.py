"""A stand-in for Blazegraph 2.1.5: a `Proxy` answer that does what the real one was seen to do."""

import json
import re
import urllib.error

from tests.support.proxy import JSON

TIMEOUT = "java.util.concurrent.TimeoutException"
_WRAPPED = "java.util.concurrent.ExecutionException: "
_TRACE = (
    "\n\tat java.base/java.util.concurrent.FutureTask.get(FutureTask.java:204)"
    "\n\tat com.bigdata.rdf.sail.webapp.BigdataServlet.submitApiTask(BigdataServlet.java:292)\n"
)
_NO_GRAPHS = (
    "com.bigdata.rdf.sparql.ast.QuadsOperationInTriplesModeException: "
    "Use of WITH and GRAPH constructs in query body is not supported in triples mode."
)
_PROJECTED_EXISTS = re.compile(r"(?<!BIND)\(\s*(?:NOT\s+)?EXISTS\s*\{.*?\}\s*AS\s+\?(\w+)\s*\)")


def answer(request):
    """In triples mode, as for Wikidata."""
    if re.search(r"\bGRAPH [?<]", request.query):
        return failure(request, _WRAPPED + _NO_GRAPHS, 400)
    try:
        result = request.result()
    except urllib.error.HTTPError as error:
        malformed = f"org.openrdf.query.MalformedQueryException: {error.read().decode()}"
        return failure(request, _WRAPPED + malformed, 400)
    rows = result["results"]["bindings"]
    for variable in _PROJECTED_EXISTS.findall(request.query):
        for row in rows:
            row.pop(variable, None)
    # The branches of a UNION run side by side, so those that read nothing come first.
    if not re.search(r"\bORDER BY\b", request.query):
        rows.sort(key=lambda row: "recap_mark" not in row)
    return 200, JSON, json.dumps(result, indent=2).encode()


def failure(request, exception=TIMEOUT, status=500):
    """A failure before any output: the whole query, and only then the cause."""
    return status, {"Content-Type": "text/plain;charset=utf-8"}, _report(request, exception)


def timeout_midway(request):
    """Status 200, and a body that ends properly, but whose JSON breaks off inside a value."""
    status, headers, body = answer(request)
    values = [found.start() for found in re.finditer(rb'(?<="value": ").', body)]
    if not values:
        return failure(request)
    return status, headers, body[: values[len(values) // 2] + 1] + _report(request, TIMEOUT)


def _report(request, exception):
    return f"SPARQL-QUERY: queryStr={request.query}\n{exception}{_TRACE}".encode()
