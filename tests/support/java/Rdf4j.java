import java.io.IOException;
import java.io.InputStream;
import org.eclipse.rdf4j.query.BooleanQuery;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.Query;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.query.resultio.sparqljson.SPARQLResultsJSONWriter;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.sail.memory.MemoryStore;

/** RDF4J's memory store, with the statuses and words of RDF4J Server 3.7. */
public class Rdf4j extends Server {
    public static void main(String[] arguments) throws IOException {
        new Rdf4j().run();
    }

    @Override
    String queryPath(String dataset) {
        return "/repositories/" + dataset;
    }

    @Override
    Dataset load(InputStream nquads) throws IOException {
        var repository = new SailRepository(new MemoryStore());
        try (var connection = repository.getConnection()) {
            connection.add(nquads, "", RDFFormat.NQUADS);
        }
        return request -> answer(repository, request);
    }

    private static void answer(Repository repository, Request request) throws IOException {
        String timeout = request.first("timeout");
        if (request.query() == null) {
            request.reply(400, "Missing parameter: query");
            return;
        }
        if (timeout != null && !timeout.matches("[-+]?\\d{1,9}")) {
            request.reply(400, "Invalid timeout value: " + timeout);
            return;
        }
        try (var connection = repository.getConnection()) {
            Query query = connection.prepareQuery(request.query());
            query.setMaxExecutionTime(timeout == null ? 0 : Integer.parseInt(timeout));
            chooseGraphs(query, repository, request);
            if (query instanceof BooleanQuery ask) {
                boolean holds = ask.evaluate();
                new SPARQLResultsJSONWriter(request.results()).handleBoolean(holds);
            } else {
                stream(((TupleQuery) query).evaluate(), request);
            }
        } catch (MalformedQueryException error) {
            request.reply(400, "MALFORMED QUERY: " + error.getMessage());
        } catch (QueryInterruptedException error) {
            request.reply(503, "Query evaluation took too long");
        } catch (QueryEvaluationException error) {
            request.reply(500, "Query evaluation error: " + error.getMessage());
        }
    }

    private static void chooseGraphs(Query query, Repository repository, Request request) {
        var graphs = new SimpleDataset();
        var terms = repository.getValueFactory();
        request.all("default-graph-uri").forEach(iri -> graphs.addDefaultGraph(terms.createIRI(iri)));
        request.all("named-graph-uri").forEach(iri -> graphs.addNamedGraph(terms.createIRI(iri)));
        if (!graphs.getDefaultGraphs().isEmpty() || !graphs.getNamedGraphs().isEmpty()) {
            query.setDataset(graphs);
        }
    }

    private static void stream(TupleQueryResult rows, Request request) throws IOException {
        request.header("Content-Disposition", "attachment; filename=query-result.srj");
        try {
            QueryResults.report(rows, new SPARQLResultsJSONWriter(request.results()));
        } catch (QueryEvaluationException error) {
            // The real server has closed the reply before it tries to send the error, so the
            // client gets status 200 and whatever the writer had flushed, which may be nothing.
        }
    }
}
