"""The usual variants of each shape: (Turtle, its facts of any standing)."""

SAMPLES = {
    "membership with OWL-Time": (
        """:m a org:Membership ; org:member :ana ; org:organization :lab ; org:role :chair ;
        org:memberDuring [ time:hasBeginning [ time:inXSDDate "1990-03-01"^^xsd:date ] ;
                           time:hasEnd :t2 ] . :t2 time:inXSDgYear "1994"^^xsd:gYear .""",
        ["ana memberOf lab 1990-03-01..1994 role=chair"],
    ),
    "two terms beside the plain triple": (
        """:ana org:memberOf :lab ; org:hasMembership
        [ org:organization :lab ; schema:startDate 1990 ; schema:endDate 1994 ] ,
        [ org:organization :lab ; :since "2001" ; :until "9999-12-31" ;
          org:role [ rdfs:label "Chair" ; rdfs:comment "leads" ] ] .""",
        ["ana memberOf lab 1990..1994", "ana memberOf lab 2001.. role=Chair"],
    ),
    "an end through the user's own predicate": (
        """:lab :hasMembership [ a org:Membership ; org:member :ana ] .
        :memo :mentions [ a org:Membership ; org:organization :lab ] .""",
        ["_ organization lab", "ana memberOf lab", "memo mentions _"],
    ),
    "schema.org roles": (
        """:team schema:athlete [ a schema:OrganizationRole ; schema:athlete :ana ;
          schema:roleName "keeper" ; schema:startDate "1979" ; schema:endDate "1992-05" ] .
        :ana :knows [ :knows :ben ] .
        :ben :knows :cy ; rdfs:label "Ben" ; schema:roleName "cook" .""",
        [
            "_ knows ben",
            "ana knows _",
            "ben knows cy",
            "team athlete ana 1979..1992-05 role=keeper",
        ],
    ),
    "FollowTheMoney": (
        """:p1 ftm:payer :ana ; ftm:beneficiary :ben ; ftm:amount 50 ; ftm:currency "EUR" ;
          ftm:date "2020-02-02" .
        :p2 ftm:Payment:payer :ana ; ftm:Payment:beneficiary :ben ; ftm:Interval:date "2021" ;
          :amount [ rdf:value 7 ; :currency "USD" ] .""",
        [
            "ana Payment ben within 2020-02-02 amount=50 unit=EUR",
            "ana Payment ben within 2021 amount=7 unit=USD",
        ],
    ),
    "PROV qualified forms": (
        """:run prov:used :data ; prov:qualifiedUsage [ prov:entity :data ; prov:hadRole :input ;
          prov:atTime "2012-03-02T10:30:00Z"^^xsd:dateTime ] .
        :chart prov:qualifiedAttribution :a1 . :a1 prov:agent :ana .""",
        ["chart wasAttributedTo ana", "run used data within 2012-03-02T10:30:00 role=input"],
    ),
    "a CIDOC production by two, with a place": (
        """:vase crm:P108i_was_produced_by :making . :making crm:P14_carried_out_by :ana, :ben ;
          crm:P7_took_place_at :rome ; crm:P4_has_time-span :span .
        :span rdfs:label "c. 40 BC" ; crm:P82a_begin_of_the_begin "-0044"^^xsd:gYear ;
          crm:P82b_end_of_the_end "-0034"^^xsd:gYear .""",
        [
            "making P7_took_place_at rome",
            "vase P108i_was_produced_by ana within -0044..-0034 other=rome",
            "vase P108i_was_produced_by ben within -0044..-0034 other=rome",
            "vase P108i_was_produced_by making",
        ],
    ),
    "a structured value": (
        ':ana :worksFor [ rdf:value :lab ; :until "1999" ] ; :height [ rdf:value 180 ] .',
        ["ana height _", "ana worksFor lab ..1999"],
    ),
    "the user's own relation nodes": (
        """:ana :job [ :employer :lab ; :from "1990"^^xsd:gYear ; :to "1994"^^xsd:gYear ] .
        :job7 :employee :ben ; :employer :mill ; :startDate "2001-01-01" .
        :ben rdfs:label "Ben" . :mill rdfs:label "Mill" . :cy rdfs:label "Cy" .
        :acme :owner :ben ; :boss :cy ; :startDate "1900" .
        [ :text :memo ; :topic :cy ; :start 120 ; :end 134 ] .""",
        [
            "_ employer lab 1990..1994",
            "_ text memo other=120 other=134",
            "_ topic cy other=120 other=134",
            "acme boss cy",
            "acme owner ben",
            "ana job _ 1990..1994",
            "job7 employee ben 2001-01-01..",
            "job7 employer mill 2001-01-01..",
        ],
    ),
    "lists and containers": (
        """:paper :authors ( :ana ( :ben ) "anon" ) ; :editors () . :book :editors () ;
          :parts [ a rdf:Seq ; rdf:_1 :one ; rdf:_10 :ten ] .
        :cy :coaches :team . :team rdfs:label "Team" ; rdf:first :ana ; rdf:rest ( :ben ) .""",
        [
            "book parts one position=1",
            "book parts ten position=10",
            "cy coaches team",
            "paper authors ana position=1",
            "paper authors ben position=2",
            "team _1 ana",
            "team _2 ben",
        ],
    ),
    "RDF 1.2 annotations and reifiers": (
        """:ana :runs :lab {| :since 1990 ; :until 1994 |} {| :since 2001 ; :source ( :a :b ) |} .
        :ben :runs :lab ~ :term . :term :startDate "1995" ; dct:date "2024-01-01" .
        :cy :believes << :ana :likes :ben >> . :cy :says <<( :ben :likes :ana )>> .
        :cy :runs :lab {| :negated true |} . :dan :runs :lab {| :negated false |} .""",
        [
            "ana likes ben other=cy quoted",
            "ana runs lab 1990..1994",
            "ana runs lab 2001.. source=a source=b",
            "ben runs lab 1995.. other=2024-01-01",
            "cy runs lab negated",
            "dan runs lab",
        ],
    ),
    "older RDF-star, one remark at a time": (
        """:ana :runs :lab . << :ana :runs :lab >> :since 1990 . << :ana :runs :lab >> :until 1994 .
        << :ana :runs :lab >> :source :a . << :ana :runs :lab >> :source :b .""",
        ["ana runs lab 1990..1994 source=a source=b"],
    ),
    "dates that cannot be": (
        ':ana :runs :lab {| :since 2001 ; :until 1990 |} . :ben :runs :lab {| :until "soon" |} .',
        ["ana runs lab other=1990 other=2001", "ben runs lab other=soon"],
    ),
    "statements": (
        """:pill :cures :flu . :s1 rdf:subject :pill ; rdf:predicate :cures ; rdf:object :flu ;
          dct:source :paper .
        [] a rdf:Statement ; rdf:subject :pill ; rdf:predicate :causes ; rdf:object :rash .
        :s3 a biolink:Association ; rdf:subject :pill ; rdf:predicate :eases ; rdf:object :gout .
        :s4 biolink:subject :tea ; biolink:predicate :cures ; biolink:object :flu ;
          biolink:negated true .
        [] owl:sourceIndividual :tea ; owl:assertionProperty :eases ; owl:targetIndividual :gout .
        :ana :wed1 :ben . :wed1 rdf:singletonPropertyOf :spouse ; :since 1965 .""",
        [
            "ana spouse ben 1965..",
            "pill causes rash quoted",
            "pill cures flu source=paper",
            "pill eases gout",
            "tea cures flu negated",
            "tea eases gout negated",
        ],
    ),
    "Wikidata": (
        """wd:Q1 wdt:P108 wd:Q2 ; p:P108 :now, :then, :wrong, :unknown, :none ; a wdno:P26 ;
          wdt:P19 <http://www.wikidata.org/.well-known/genid/1> .
        :now ps:P108 wd:Q2 ; wikibase:rank wikibase:PreferredRank ; pq:P39 wd:Q9 ;
          pq:P580 "2001-01-01T00:00:00Z"^^xsd:dateTime ; pqv:P580 :day ; prov:wasDerivedFrom :ref .
        :day wikibase:timeValue "2001-01-01T00:00:00Z"^^xsd:dateTime ; wikibase:timePrecision 11 .
        :ref pr:P248 wd:Q7 ; pr:P813 "2020-01-01T00:00:00Z"^^xsd:dateTime .
        :then ps:P108 wd:Q3 ; wikibase:rank wikibase:NormalRank ; pq:P582 [] ;
          pq:P580 "1995-01-01T00:00:00Z"^^xsd:dateTime ; pqv:P580 :decade .
        :decade wikibase:timeValue "1995-01-01T00:00:00Z"^^xsd:dateTime ; wikibase:timePrecision 8 .
        :wrong ps:P108 wd:Q4 ; wikibase:rank wikibase:DeprecatedRank ;
          pq:P585 "1980-01-01T00:00:00Z"^^xsd:dateTime .
        :unknown ps:P108 [] ; wikibase:rank wikibase:NormalRank . :none a wdno:P108 .""",
        [
            "Q1 P108 Q2 2001-01-01.. role=Q9 source=Q7",
            "Q1 P108 Q3 199X..ended",
            "Q1 P108 Q4 within 1980 deprecated",
        ],
    ),
    "a Wikibase with predicates of its own": (
        """:job wikibase:directClaim :t1 ; wikibase:claim :c1 ; wikibase:statementProperty :v1 .
        :end rdfs:label "end time"@en ; wikibase:directClaim :t2 ; wikibase:qualifier :q2 .
        :is rdfs:label "instance of"@en ; wikibase:directClaim :t3 .
        :ana :t3 :human ; :c1 :st . :ben :t3 :human .
        :st :v1 :lab ; :q2 "1994-06-30T00:00:00Z"^^xsd:dateTime ;
          wikibase:rank wikibase:NormalRank .
        :page a schema:Article ; schema:about :ana ; schema:isPartOf :wiki .""",
        ["ana t1 lab ..1994-06-30"],
    ),
    "restrictions": (
        """:spoke rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :wheel ] ,
          [ owl:onProperty :madeOf ; owl:allValuesFrom :metal ] ,
          [ owl:onProperty :near ; owl:someValuesFrom [ owl:unionOf ( :hub :rim ) ] ] ,
          [ owl:onProperty :touches ; owl:someValuesFrom owl:Thing ] ,
          [ owl:complementOf [ owl:onProperty :partOf ; owl:someValuesFrom :ladder ] ] .
        :bike owl:equivalentClass [ owl:intersectionOf ( :vehicle
          [ owl:onProperty :has ; owl:onClass :wheel ; owl:qualifiedCardinality 2 ]
          [ owl:onProperty :has ; owl:onClass :motor ; owl:qualifiedCardinality 0 ]
          [ owl:onProperty [ owl:inverseOf :rides ] ; owl:someValuesFrom
            [ owl:intersectionOf ( :person [ owl:onProperty :has ; owl:someValuesFrom :leg ] ) ] ]
        ) ] .
        :rioja a [ owl:onProperty :from ; owl:hasValue :spain ] .
        [] owl:annotatedSource :spoke ; owl:annotatedProperty rdfs:subClassOf ;
          oio:hasDbXref "x:1" ;
          owl:annotatedTarget [ owl:onProperty :partOf ; owl:someValuesFrom :wheel ] .""",
        [
            "bike has wheel",
            "person rides bike",
            "rioja from spain",
            "spoke partOf ladder negated",
            "spoke partOf wheel source=x:1",
        ],
    ),
    "editorial metadata": (
        """:oak skos:broader :tree ; dct:contributor :ed ; oio:inSubset :slim ;
          skos:changeNote [ dct:creator :ed ; dct:title "Fixed" ] . :book dct:creator :ed .""",
        ["book creator ed", "oak broader tree"],
    ),
    "other blank nodes": (
        ':ana :in _:lab . :ben :in _:lab . _:lab schema:name "Lab" ; :site [ :city :oslo ] .',
        ["_ city oslo", "_ site _", "ana in _", "ben in _"],
    ),
}
