import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.ResultSet;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.query.Syntax;
import org.apache.jena.query.TxnType;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.core.DatasetDescription;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.system.Txn;

/** Jena's in-memory dataset, with the statuses and words of Fuseki. */
public class Jena extends Server {
    private static final String CUT = "\n##  Query cancelled due to timeout during execution   ##"
            + "\n##  ****          Incomplete results           ****   ##\n";
    private final AtomicLong requests = new AtomicLong();

    public static void main(String[] arguments) throws IOException {
        JenaSystem.init();
        new Jena().run();
    }

    @Override
    String queryPath(String dataset) {
        return "/" + dataset + "/sparql";
    }

    @Override
    Dataset load(InputStream nquads) {
        DatasetGraph store = DatasetGraphFactory.createTxnMem();
        Txn.executeWrite(store, () -> RDFDataMgr.read(store, nquads, Lang.NQUADS));
        return request -> answer(store, request);
    }

    private void answer(DatasetGraph store, Request request) throws IOException {
        request.header("Fuseki-Request-Id", String.valueOf(requests.incrementAndGet()));
        if (request.query() == null) {
            request.reply(400, "SPARQL Query: No 'query=' parameter");
            return;
        }
        Query query;
        try {
            query = QueryFactory.create(request.query(), Syntax.syntaxARQ);
        } catch (QueryParseException error) {
            request.reply(400, "Parse error: " + error.getMessage().split("\n")[0]);
            return;
        } catch (QueryException error) {
            request.reply(400, "Error: \n" + request.query() + "\n" + error.getMessage());
            return;
        }
        store.begin(TxnType.READ);
        try (QueryExec execution = prepare(query, store, request)) {
            if (query.isAskType()) {
                boolean holds = execution.ask();
                ResultSetFormatter.outputAsJSON(request.results(), holds);
            } else {
                stream(execution.select(), request);
            }
        } catch (QueryCancelledException error) {
            request.reply(503, "Query timed out");
        } finally {
            store.end();
        }
    }

    private static QueryExec prepare(Query query, DatasetGraph store, Request request) {
        var graphs = DatasetDescription.create(
                request.all("default-graph-uri"), request.all("named-graph-uri"));
        var chosen = graphs.isEmpty() ? store : DynamicDatasets.dynamicDataset(graphs, store, false);
        var builder = QueryExec.dataset(chosen).query(query);
        String seconds = request.first("timeout");
        if (seconds != null && seconds.matches("[1-9]\\d{0,8}")) { // Anything else is ignored.
            builder.timeout(Long.parseLong(seconds) * 1000);
        }
        return builder.build();
    }

    private static void stream(RowSet rows, Request request) throws IOException {
        rows.hasNext(); // A timeout before the first row can still be a status.
        OutputStream out = request.results();
        try {
            ResultSetFormatter.outputAsJSON(out, ResultSet.adapt(rows));
        } catch (QueryCancelledException error) {
            out.write(CUT.getBytes(UTF_8));
        }
    }
}
