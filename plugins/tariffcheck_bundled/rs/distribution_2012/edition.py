"""The text that this plugin implements."""

from tariffcheck_bundled.rs.network.since_2012.edition import Network2012

methodology = Network2012(
    "rs-distribution-2012",
    title="Serbia: the price of access to a distribution system",
    citation="AERS distribution methodology of 2012",
    text="Official Gazette 105/12, as amended through Gazette 101/24",
    worded_from=2025,
    lacks="29 August 2025",
)
