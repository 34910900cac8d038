package kombridge.web;

import java.util.Map;
import kombridge.kom.ConfNo;

/**
 * How the gateway is doing.
 *
 * @param trouble what keeps it from its work; empty if nothing does
 * @param lags how many texts each readable conference has that the follower has not passed
 */
public record Health(String trouble, boolean connected, Map<ConfNo, Integer> lags) {}
